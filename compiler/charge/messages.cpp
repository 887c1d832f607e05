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
    const Moment pulse = playback.last_high({pixel.cycle, pixel.tick, electrodes.drain});
    return at(pulse, {.rule = "shutter",
                      .severity = Severity::warning,
                      .message = fmt::format("{} is pulsed while pixels of the picture are being clocked out",
                                             structure.drain),
                      .label = "this couples into the output and marks the picture",
                      .help = "move the pulse into the horizontal blanking, beside the vertical shift"});
  }

  // The model lets such a row run on to the next stage, which a real register may not do.
  std::optional<Diagnostic> wrong_rest(const Moment& drop) const {
    const PinMask high = electrodes.high(playback.levels(drop));
    if (structure.gates_inferred || (high & electrodes.entry_phase) != 0) return std::nullopt;
    const std::string entry = listed(electrodes.entry_phase);
    return at({drop.cycle, drop.tick, electrodes.entry_phase},
              {.rule = "unverified",
               .severity = Severity::note,
               .message = fmt::format("rows drop into the horizontal register with {} low, but the {} takes "
                                      "them with {} high; they may not arrive whole",
                                      entry, design.sensor->name, entry),
               .help = fmt::format("hold {} high and {} low through the vertical shift", entry,
                                   listed(electrodes.other_phase))});
  }

  // A fault at gates whose working is our guess must not stop a design that follows the real chart.
  bool rests_on_inference(const Fault& fault) const {
    if (fault.lacks_pixel_clocks(structure.columns.lead())) return false;
    PinMask gates = electrodes.vertical;
    for (const PinMask pin : electrodes.cell) gates &= ~pin;
    const bool is_stuck =
        fault.kind == FaultKind::blocked || (fault.kind == FaultKind::overrun && fault.amount == 0);
    return structure.gates_inferred && (is_stuck || (fault.moment.pins & gates) != 0);
  }

  Diagnostic of_fault(const Fault& fault, const Verdict& verdict) const {
    const std::optional<Diagnostic> transfer = transfer_finding(*this, fault);
    Diagnostic finding = transfer ? *transfer : readout_finding(*this, fault);
    const Delivery& found = verdict.delivery;
    const Claim::Window rows = claimed_rows(claim, structure);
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

Diagnostics word_verdict(const Verdict& verdict, const Design& design, const Electrodes& electrodes,
                         const Mode& mode, const Playback& playback) {
  const VerdictWording wording{{design, electrodes, mode, playback}};
  Diagnostics findings;
  for (const Fault& fault : verdict.faults) findings.push_back(wording.of_fault(fault, verdict));
  const bool fails =
      std::ranges::any_of(findings, [&](const Diagnostic& each) { return fails_design(design, each); });
  if (verdict.is_partial && !fails) findings.push_back(wording.left_partway());
  // A substrate that stays high is one mistake.
  const bool is_drained = std::ranges::count(verdict.faults, FaultKind::drained, &Fault::kind) > 0;
  if (verdict.shutter && !is_drained) findings.push_back(wording.shutter(*verdict.shutter));
  if (verdict.black_stays && !fails) findings.push_back(black_columns_finding(wording, *verdict.black_stays));
  if (verdict.delivery.lines > 0 && !fails) {
    if (std::optional<Diagnostic> note = wording.wrong_rest(verdict.first_line)) findings.push_back(*note);
  }
  for (Diagnostic& finding : findings) finding.mode = mode.name;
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
