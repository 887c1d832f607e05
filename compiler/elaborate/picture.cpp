#include <array>

#include <fmt/core.h>

#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/properties.hpp"
#include "compiler/inputs/describe.hpp"
#include "compiler/limits.hpp"

namespace phic::elaborate {
namespace {

// Reads a `picture`. Its figures are linear in the inputs, so whatever is asked of them holds for every
// value if it holds at one corner of the inputs' ranges.
class ClaimReader {
 public:
  ClaimReader(Scope& scope, const syntax::Statement& picture)
      : scope_(scope),
        design_(scope.context.design),
        given_(scope.context, picture.properties,
               {"rows", "columns", "bin_rows", "bin_columns", "row_step", "fields", "sweep", "drift_scan"},
               "a picture"),
        claim_{.picture = picture.kind == syntax::Statement::Kind::picture, .span = picture.span} {}

  Claim read() {
    claim_.bin_rows = factor("bin_rows", Figure::bin_rows, {.number = 1});
    claim_.bin_columns = factor("bin_columns", Figure::bin_columns, {.number = 1});
    claim_.row_step = factor("row_step", Figure::row_step, value_of(Figure::bin_rows));
    claim_.rows = window("rows", Figure::first_row, Figure::last_row);
    claim_.columns = window("columns", Figure::first_column, Figure::last_column);
    if (const Expression* fields = given_.find("fields"))
      claim_.fields = scope_.whole(*fields, "`fields`", 1, limits::window_coordinate);
    if (const Expression* sweep = given_.find("sweep")) claim_.sweep = scope_.truth(*sweep);
    if (const Expression* drift = given_.find("drift_scan")) claim_.drift_scan = scope_.truth(*drift);
    if (claim_.drift_scan) refuse_frame_properties();
    if (design_.sensor && !claim_.terms.empty()) require_on_sensor(*design_.sensor);
    return claim_;
  }

 private:
  using Figure = Claim::Term::Figure;

  Value& value_of(Figure figure) { return values_.at(static_cast<std::size_t>(figure)); }

  // Where `a - b` is least.
  Binding worst_corner(const Value& a, const Value& b) const {
    Binding corner = design_.default_binding();
    for (const auto& [input, weight] : subtract(a, b).inputs)
      corner.inputs[input] = weight > 0 ? design_.inputs[input].least : design_.inputs[input].most;
    return corner;
  }

  static Rational number_at(const Value& value, const Binding& binding) {
    Rational number = value.number;
    for (const auto& [input, weight] : value.inputs) number = number + weight * binding.inputs[input];
    return number;
  }

  // "with first = 400, ", or nothing for the defaults.
  std::string with_inputs(const Binding& binding) const {
    std::vector<std::size_t> changed;
    for (std::size_t input = 0; input < design_.inputs.size(); ++input) {
      if (binding.inputs[input] != design_.inputs[input].initial) changed.push_back(input);
    }
    return changed.empty() ? ""
                           : fmt::format("with {}, ", inputs::describe_inputs(design_, binding, changed));
  }

  // Returns its value at the inputs' defaults.
  std::int64_t figure(const Expression& written, Figure which, const std::string& what, const Value& least) {
    Value& value = value_of(which) = scope_.value(written, dimension::number);
    require_exact({.tolerances = value.tolerances}, what, written.span);
    const auto at = [&](const Binding& binding) {
      return require_whole(number_at(value, binding), with_inputs(binding) + what,
                           number_at(least, binding).to_int64().value(), limits::window_coordinate,
                           written.span);
    };
    const Binding defaults = design_.default_binding();
    const std::int64_t initial = at(defaults);
    at(worst_corner(value, least));
    at(worst_corner({}, value));
    for (const auto& term : value.inputs) {
      const Input& input = design_.inputs[term.first];
      if (input.least == input.most) continue;
      // One step of the input shows the weight, and that every value is whole.
      const std::int64_t step = input.initial < input.most ? 1 : -1;
      Binding next = defaults;
      next.inputs[term.first] += step;
      claim_.terms.push_back({which, term.first, input.initial, (at(next) - initial) * step});
    }
    return initial;
  }

  std::int64_t factor(const std::string& key, Figure which, const Value& least) {
    if (const Expression* written = given_.find(key))
      return figure(*written, which, fmt::format("`{}`", key), least);
    value_of(which) = {.number = 1};
    return 1;
  }

  std::optional<Claim::Window> window(const std::string& key, Figure first, Figure last) {
    const Expression* written = given_.find(key);
    if (written == nullptr) return std::nullopt;
    if (written->kind != Expression::Kind::range)
      throw DesignError("bad-value", written->span, "expected the first and the last, such as `136..357`");
    return Claim::Window{figure(written->operands[0], first, "the first of a window", {}),
                         figure(written->operands[1], last, "the last of a window", value_of(first))};
  }

  void refuse_frame_properties() const {
    for (const char* key : {"rows", "row_step", "fields"}) {
      if (const Expression* written = given_.find(key)) {
        throw DesignError("bad-value", written->span, fmt::format("a drift scan has no `{}`", key),
                          "it has no frames, and every line that comes out is picture");
      }
    }
  }

  // The charge check holds a claim with no terms to the sensor.
  void require_on_sensor(const Sensor& sensor) {
    const auto corner_of_bin = [&](Figure first, Figure last, Figure bin) {
      return worst_corner(subtract(value_of(last), value_of(first)), value_of(bin));
    };
    for (const Binding& corner :
         {design_.default_binding(), worst_corner({}, value_of(Figure::last_row)),
          worst_corner({}, value_of(Figure::last_column)),
          corner_of_bin(Figure::first_row, Figure::last_row, Figure::bin_rows),
          corner_of_bin(Figure::first_column, Figure::last_column, Figure::bin_columns)}) {
      if (std::optional<Diagnostic> fault = claim_fault(claim_.at(corner.inputs), sensor)) {
        fault->message.insert(0, with_inputs(corner));
        throw DesignError(*fault);
      }
    }
  }

  Scope& scope_;
  const Design& design_;
  const Properties given_;
  Claim claim_;
  std::array<Value, static_cast<std::size_t>(Figure::row_step) + 1> values_;
};

}  // namespace

void state_claim(Scope& scope, const syntax::Statement& picture) {
  if (scope.call.block->kind != syntax::Block::Kind::mode) {
    throw DesignError("syntax", picture.span,
                      "`picture` says what a whole mode delivers, so it belongs in a mode");
  }
  const auto [first, is_new] =
      scope.context.claims.emplace(scope.call.block, ClaimReader(scope, picture).read());
  if (!is_new) throw repeated("this mode has two `picture` statements", picture.span, first->second.span);
}

}  // namespace phic::elaborate
