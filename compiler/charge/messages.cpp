#include "compiler/charge/messages.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/charge/message_context.hpp"
#include "compiler/design/waivers.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

struct VerdictWording : MessageContext {
  Diagnostic shutter(const Moment& pixel) const {
    return at(playback.last_high(pixel.on(graph.drain.pins)),
              {.rule = "shutter",
               .severity = Severity::warning,
               .message = fmt::format("{} is pulsed while pixels of the picture are being clocked out",
                                      listed(graph.drain.pins)),
               .label = "this couples into the output and marks the picture",
               .help = "move the pulse into the horizontal blanking, beside the vertical shift"});
  }

  Diagnostic unequal(const Exposure& shorter, const Exposure& longer) const {
    return at(
        shorter.start,
        {.rule = "shutter",
         .severity = Severity::warning,
         .message = fmt::format("one field of the frame is exposed for {}, and another for {}",
                                format_si(shorter.seconds, "s"), format_si(longer.seconds, "s")),
         .label = "the shorter exposure begins here",
         .help = "give each field the same time from its last emptying to its readout; behind a mechanical "
                 "shutter, empty them all before it opens, and not again until the last is read",
         .measured = shorter.seconds,
         .unit = "s"});
  }

  Diagnostic shallow(const ShallowWell& well) const {
    return at(
        well.moment,
        {.rule = "transfer",
         .severity = Severity::warning,
         .message =
             fmt::format("the ramps overlap so far that the picture's wells are only {} of the swing deep",
                         format_si(std::max(well.depth, 0.0), "%", 2)),
         .label = "this edge comes before the ones before it have got far",
         .help = "a well needs a third of the swing: lengthen the steps to at least the time of an edge, or "
                 "make the edges faster",
         .measured = well.depth,
         .limit = 1.0 / 3,
         .unit = "1"});
  }

  // The model lets such a row run on to the next stage, which a real register may not do.
  Diagnostic wrong_rest(const Fault& drop) const {
    const SensorGraph::Register& own = register_of(drop);
    const std::string entry = listed(own.entry);
    return at(drop.moment.on(own.entry),
              {.rule = "unverified",
               .severity = Severity::note,
               .message = fmt::format("rows drop into the horizontal register with {} low, but the {} takes "
                                      "them with {} high; they may not arrive whole",
                                      entry, design.sensor->name, entry),
               .help = fmt::format("hold {} high and {} low through the vertical shift", entry,
                                   listed(own.phases & ~own.entry))});
  }

  // A fault at gates whose working is our guess must not stop a design that follows the real chart.
  bool rests_on_inference(const Fault& fault) const {
    if (fault.lacks_pixel_clocks(structure.columns.lead())) return false;
    PinMask gates = 0;
    for (const SensorGraph::Register& each : graph.registers) {
      for (const PinMask gate : each.gates) gates |= gate;
    }
    const bool is_stuck =
        fault.kind == FaultKind::blocked || (fault.kind == FaultKind::overrun && fault.amount == 0);
    return structure.gates_inferred && (is_stuck || (fault.moment.pins & gates) != 0);
  }

  Diagnostic in_words(const Fault& fault) const {
    if (fault.is_of_sampling()) return sampling_finding(*this, fault);
    const std::optional<Diagnostic> transfer = transfer_finding(*this, fault);
    return transfer ? *transfer : readout_finding(*this, fault);
  }

  Diagnostic partly_delivered(const Verdict::PartlyDelivered& readout) const {
    Diagnostic finding = in_words(readout.fault);
    finding.severity = readout.is_likely_flush ? Severity::note : Severity::warning;
    finding.message = "one readout is neither delivered whole nor thrown away: " + finding.message;
    finding.notes.push_back(fmt::format("it begins at {}; another readout gives the picture",
                                        format_si(playback.seconds_at(readout.read), "s", 6)));
    if (readout.is_likely_flush) finding.notes.back() += ", so this one is taken to be a flush";
    return finding;
  }

  Diagnostic idle_time(const Moment& end) const {
    return at(end, {.rule = "unverified",
                    .severity = Severity::note,
                    .message = "a rest that is longer than the exposure is taken for idle time, since its "
                               "charge is thrown away",
                    .label = "the rest ends here",
                    .help = "if the shutter is open in that rest, read the picture out before the flush"});
  }

  Diagnostic of_fault(const Fault& fault) const {
    Diagnostic finding = in_words(fault);
    const Delivery& found = verdict.delivery;
    const Claim::Window rows = claim.rows_of(structure);
    const bool has_them_all = found.first_row <= rows.first && found.last_row >= rows.last &&
                              found.rows > found.last_row - found.first_row;
    if (found.rows > 0 && !has_them_all) {
      finding.notes.push_back(fmt::format("what arrives whole: {} in {}..{}", count_of(found.rows, "row"),
                                          found.first_row, found.last_row));
    }
    if (!claim.sweep && !fault.ruins_register() && (!fault.claimed || fault.in_flush)) {
      finding.help = "if this charge is thrown away on purpose, say `picture { sweep = true; }`";
    }
    if (rests_on_inference(fault)) {
      finding.severity = Severity::warning;
      finding.notes.push_back(fmt::format(
          "only a warning, since how the gates of the {} work is inferred; the picture is not verified",
          design.sensor->name));
    }
    finding.mode = mode.name;
    if (fault.ruins_register() && is_waived(design, finding))
      finding.notes.emplace_back("this charge is followed no further, so its later faults are not seen");
    return finding;
  }

  Diagnostic unfinished() const {
    Diagnostic finding{.rule = "unverified",
                       .severity = Severity::note,
                       .message = "the capture does not show a whole picture come out",
                       .span = mode.span,
                       .help = mode.span == design.sensor_span
                                   ? "record several frames; or two, with a design that has the mode"
                                   : "record two whole frames"};
    if (verdict.doubt)
      finding.notes.push_back("unless one readout is only a flush, " + in_words(*verdict.doubt).message);
    return finding;
  }

  Diagnostic left_partway() const {
    return {
        .rule = "unverified",
        .severity = Severity::warning,
        .message = fmt::format("the charge in mode {} is followed for only {} readouts after its first fault",
                               mode.name, readouts_after_fault),
        .span = mode.span,
        .help = "mend that fault, or claim only what the mode delivers with `picture`"};
  }
};

}  // namespace

Diagnostics word_verdict(const MessageContext& context, const std::vector<Exposure>& exposures) {
  const VerdictWording wording{context};
  const Verdict& verdict = context.verdict;
  Diagnostics findings;
  for (const Fault& fault : verdict.faults) findings.push_back(wording.of_fault(fault));
  const bool fails = std::ranges::any_of(
      findings, [&](const Diagnostic& each) { return fails_design(context.design, each); });
  if (verdict.is_partial && !fails) findings.push_back(wording.left_partway());
  // A substrate that stays high is one mistake.
  const bool is_drained = std::ranges::count(verdict.faults, FaultKind::drained, &Fault::kind) > 0;
  if (verdict.shutter && !is_drained) findings.push_back(wording.shutter(*verdict.shutter));
  if (!fails) {
    if (verdict.is_unfinished) findings.push_back(wording.unfinished());
    if (verdict.shallow) findings.push_back(wording.shallow(*verdict.shallow));
    if (verdict.partly_delivered) findings.push_back(wording.partly_delivered(*verdict.partly_delivered));
    if (verdict.wasted && !verdict.partly_delivered && !verdict.has_fault())
      findings.push_back(wording.idle_time(*verdict.wasted));
    if (verdict.black_stays) findings.push_back(black_columns_finding(wording, *verdict.black_stays));
    if (verdict.entry_shut && !context.structure.gates_inferred)
      findings.push_back(wording.wrong_rest(*verdict.entry_shut));
  }
  if (!verdict.has_fault() && (context.claim.fields > 1 || context.structure.rows_per_cell() > 1)) {
    if (const auto fields = unequal_fields(context.design, context.playback, exposures))
      findings.push_back(wording.unequal(fields->first, fields->second));
  }
  for (Diagnostic& finding : findings) finding.mode = context.mode.name;
  return findings;
}

void add_charge_finding(const Design& design, Diagnostics& findings, Diagnostic finding) {
  const auto same = std::ranges::find_if(findings, [&](const Diagnostic& each) {
    return each.rule == finding.rule && each.span == finding.span && each.severity == finding.severity &&
           ((!each.pins.empty() && each.pins == finding.pins) || each.message == finding.message) &&
           is_waived(design, each) == is_waived(design, finding);
  });
  if (same == findings.end()) return findings.push_back(std::move(finding));
  if (same->mode == finding.mode) {
    // A waiver must be read beside the worst that it covers.
    if (is_waived(design, finding) && finding.measured > same->measured) *same = std::move(finding);
    return;
  }
  const std::string also = "also in mode " + finding.mode;
  const auto is_said = [&](const std::string& note) { return note == also || note.starts_with(also + ":"); };
  if (std::ranges::none_of(same->notes, is_said))
    same->notes.push_back(same->message == finding.message ? also : also + ": " + finding.message);
}

}  // namespace phic::charge
