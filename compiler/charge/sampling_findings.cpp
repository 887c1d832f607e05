#include <algorithm>

#include <fmt/core.h>

#include "compiler/charge/message_context.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

struct SamplingWording : MessageContext {
  // "SHD rises"
  std::string edge_of(const Sample& sample) const {
    return design.pins[sample.pin].name + (sample.rises ? " rises" : " falls");
  }

  Diagnostic unsampled(const Fault& fault, const Sample& sample) const {
    const SensorGraph::Register& own = register_of(fault);
    const std::string reset = listed(own.reset);
    const std::string pixels = count_of(fault.amount, "pixel");
    Diagnostic finding{.measured = static_cast<double>(fault.amount), .limit = 0, .unit = "columns"};
    if (sample.kind == Sample::Kind::video) {
      finding.message = fmt::format("{} of a line {} not sampled while on the output", pixels,
                                    fault.amount == 1 ? "is" : "are");
      finding.help = fmt::format("{}: see that {} after that, and no later than {}", arrival(own),
                                 edge_of(sample), own.reset != 0 ? reset + " rises" : "the next arrives");
    } else {
      finding.message = fmt::format("the reset level is not sampled for {} of a line", pixels);
      finding.help =
          fmt::format("{}: see that {} {}by then, and not again before the pixel is sampled", arrival(own),
                      edge_of(sample), own.reset != 0 ? fmt::format("after {} has fallen and ", reset) : "");
    }
    // If part of the line is sampled, the strobe's chart is right and is not played for long enough.
    if (fault.amount * std::ssize(structure.registers.front().outputs) <
        claim.columns_of(structure).last - claim.columns_of(structure).first + 1) {
      finding.span = playback.sequence_at(fault.moment.on(own.phases));
      finding.help = "sample every claimed pixel; " + finding.help;
    }
    return finding;
  }

  Diagnostic sync(const Fault& fault, const Sample& sample) const {
    const bool is_line = sample.kind == Sample::Kind::line;
    Diagnostic finding{.help =
                           fmt::format("see that {} once {}", edge_of(sample),
                                       is_line ? "before each line, outside its claimed pixels"
                                               : "before each frame, and not among the lines of a field")};
    if (fault.amount == sync_missing) {
      finding.message = is_line ? rows_do(fault, "comes", "come") + " out with no line sync of its own"
                                : "a frame comes out with no frame sync before it";
    } else if (fault.amount == sync_inside) {
      finding.message =
          is_line ? "a line sync comes among the pixels of a line"
                  : fmt::format("a frame sync comes within the picture, at row {}", fault.first_row);
    } else {
      finding.message = fmt::format(
          "more than one line sync comes before row {}, so the picture gains a line", fault.first_row);
    }
    return finding;
  }
};

Sample::Kind sample_kind(FaultKind kind) {
  if (kind == FaultKind::video_unsampled) return Sample::Kind::video;
  if (kind == FaultKind::reset_unsampled) return Sample::Kind::reset;
  return kind == FaultKind::line_sync ? Sample::Kind::line : Sample::Kind::frame;
}

}  // namespace

Diagnostic sampling_finding(const MessageContext& context, const Fault& fault) {
  const SamplingWording wording{context};
  const Sample& sample = *std::ranges::find(context.design.samples, sample_kind(fault.kind), &Sample::kind);
  Diagnostic finding =
      fault.kind < FaultKind::line_sync ? wording.unsampled(fault, sample) : wording.sync(fault, sample);
  finding.rule = rules::sampling;
  finding.related = {{sample.span, "declared here"}};
  return context.at(fault.moment.on(mask_of(sample.pin)), finding);
}

}  // namespace phic::charge
