#include "compiler/elaborate/wiring.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/scope.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

constexpr std::size_t bits_in_a_word = 64;

// One line for each level but the lowest, which is 1 at that level and above.
std::vector<Line> plain_lines(const Pin& pin, PinId id) {
  std::vector<Line> lines;
  for (std::size_t level = 1; level < pin.levels.size(); ++level) {
    Line line{
        .name = level == 1 ? pin.name : pin.name + "_" + pin.levels[level].name, .pin = id, .span = pin.span};
    for (std::size_t at = level; at < pin.levels.size(); ++at) line.value[at] = true;
    lines.push_back(std::move(line));
  }
  return lines;
}

std::vector<Line> chip_lines(const Design& design, const Via& via, PinId id) {
  const Pin& pin = design.pins[id];
  const Driver& driver = design.drivers[via.driver];
  const DriverChip::Output& output = driver.chip.outputs[via.output];
  const std::string prefix = design.drivers.size() > 1 ? driver.name + "_" : "";
  std::vector<Line> lines;
  for (std::size_t input = 0; input < output.inputs.size(); ++input) {
    Line line{.name = prefix + output.inputs[input], .pin = id, .span = pin.span};
    for (std::size_t at = 0; at < pin.levels.size(); ++at) line.value[at] = output.states[at].inputs[input];
    lines.push_back(std::move(line));
  }
  return lines;
}

DesignError shared_line_error(const Pin& first, const Pin& second, const std::string& line) {
  DesignError error =
      repeated(fmt::format("both {} and {} need a logic line called {}", first.name, second.name, line),
               second.span, first.span);
  error.diagnostic.help = first.via && second.via
                              ? "two outputs of a chip that share an input cannot both be used"
                              : "give the signal another name";
  return error;
}

class LineWirer {
 public:
  explicit LineWirer(Context& context) : context_(context), design_(context.design), lines_(design_.lines) {}

  void add_lines(PinId id) {
    const Pin& pin = design_.pins[id];
    for (Line& line : pin.via ? chip_lines(design_, *pin.via, id) : plain_lines(pin, id)) {
      if (const auto other = std::ranges::find(lines_, line.name, &Line::name); other != lines_.end()) {
        throw shared_line_error(design_.pins[other->pin], pin, line.name);
      }
      if (lines_.size() == bits_in_a_word) {
        context_.reporter.abandon(
            {.rule = "too-large",
             .message = fmt::format("a design may have at most {} logic lines", bits_in_a_word),
             .span = pin.span});
      }
      lines_.push_back(std::move(line));
    }
  }

  void wire(const syntax::Wire& wire, const Name& name) {
    if (is_undriven(name)) return;
    Line& line = named_line(name);
    const auto [first, is_new] = wired_.emplace(line.name, name.span);
    if (!is_new) throw repeated(fmt::format("{} is wired twice", line.name), name.span, first->second);
    for (std::size_t at = 0; wire.inverted && at < design_.pins[line.pin].levels.size(); ++at) {
      line.value[at] = !line.value[at];
    }
    if (!wire.bit) return;
    line.bit = static_cast<unsigned>(Scope(context_).whole(*wire.bit, "a bit", 0, bits_in_a_word - 1));
    if (const Line* other = owners_[line.bit]) {
      throw DesignError(
          {.rule = "conflict",
           .message = fmt::format("both {} and {} are on bit {}", other->name, line.name, line.bit),
           .span = wire.bit->span,
           .related = {{wired_[other->name], "the other is here"}}});
    }
    owners_[line.bit] = &line;
  }

  // A line without a bit takes the lowest free one.
  void finish() {
    for (Line& line : lines_) {
      if (owners_[line.bit] == &line) continue;
      line.bit = static_cast<unsigned>(std::ranges::find(owners_, nullptr) - owners_.begin());
      owners_[line.bit] = &line;
    }
    std::ranges::sort(lines_, {}, &Line::bit);
  }

 private:
  // That has been reported.
  bool is_undriven(const Name& name) const {
    const SensorPin* pin = design_.sensor ? design_.sensor->find_pin(name.text) : nullptr;
    return pin != nullptr && pin->role == PinRole::clock && !design_.find_pin(pin->name);
  }

  Line& named_line(const Name& name) {
    const std::string pin = library_name(design_, name.text);
    for (const std::string& spelling : {name.text, pin}) {
      if (const auto line = std::ranges::find(lines_, spelling, &Line::name); line != lines_.end())
        return *line;
    }
    const auto id = design_.find_pin(pin);
    std::vector<std::string> names;
    for (const Line& line : lines_) {
      if (!id || line.pin == *id) names.push_back(line.name);
    }
    throw DesignError(
        "unknown-name", name.span, fmt::format("there is no logic line called `{}`", name.text),
        id ? fmt::format("the lines of {} are its driver chip's inputs: {}", pin, join_words(names))
           : suggestion(name.text, names));
  }

  Context& context_;
  Design& design_;
  std::vector<Line>& lines_;
  std::map<std::string, Span> wired_;
  std::array<const Line*, bits_in_a_word> owners_{};
};

}  // namespace

void wire_lines(Context& context) {
  LineWirer wirer(context);
  for (std::size_t id = 0; id < context.design.pins.size(); ++id) {
    context.essential({}, [&] { wirer.add_lines(static_cast<PinId>(id)); });
  }
  // The lines of a faulty drive are not known.
  if (!context.is_whole) return;
  for (const syntax::Wiring* wiring : context.all<syntax::Wiring>()) {
    for (const syntax::Wire& wire : wiring->wires) {
      for (const Name& name : wire.lines) context.essential(name.span, [&] { wirer.wire(wire, name); });
    }
  }
  wirer.finish();
}

}  // namespace phic::elaborate
