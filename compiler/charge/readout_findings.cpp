#include <bit>

#include <fmt/core.h>

#include "compiler/charge/message_context.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

struct ReadoutWording : MessageContext {
  Span claim_span() const { return claim.span ? claim.span : mode.span; }

  static Diagnostic missing(std::int64_t count, std::string_view unit, Diagnostic finding) {
    finding.rule = "readout";
    finding.measured = static_cast<double>(count);
    finding.limit = 0;
    finding.unit = unit;
    return finding;
  }

  Diagnostic overrun(const Fault& fault) const {
    Diagnostic finding{
        .message = rows_do(fault, "is", "are") + " still in the vertical register at the next readout pulse",
        .span = mode.span,
        .help = fmt::format("add {} between the readouts", count_of(fault.amount, "vertical shift")),
        .related = {{playback.row_at(fault.moment), "the readout pulse"}}};
    if (fault.amount == 0) {
      finding.message = rows_do(fault, "is", "are") +
                        " still under the gates of a horizontal register at the next readout pulse";
      finding.help = "open the gates for each row: charge passes " + full_way();
    } else if (fault.claimed && fault.first_row > claimed_rows(claim, structure).first) {
      finding.help += fmt::format(", or claim a window: `picture {{ rows = {}..{}; sweep = true; }}`",
                                  claimed_rows(claim, structure).first, fault.first_row - 1);
    }
    return missing(fault.rows, "rows", at(fault.moment, finding));
  }

  // The row of a horizontal pin that was at the wrong level when the first pin of `phase` was last high.
  Span row_out_of_step(PinMask phase, const Moment& end) const {
    Moment moment = playback.last_high({end.cycle, end.tick, PinMask{1} << std::countr_zero(phase)});
    const PinMask both = electrodes.entry_phase | electrodes.other_phase;
    const PinMask wrong = (electrodes.high(playback.levels(moment)) ^ phase) & both;
    if (wrong == 0) return {};
    // If the two phases are alike, either may be the wrong one.
    moment.pins = (wrong | phase) == both ? phase : wrong;
    return playback.row_at(moment);
  }

  Diagnostic unclocked(const Fault& fault) const {
    Span row = row_out_of_step(electrodes.other_phase, fault.moment);
    if (!row) row = row_out_of_step(electrodes.entry_phase, fault.moment);
    const std::string entry = listed(electrodes.entry_phase);
    const std::string other = listed(electrodes.other_phase);
    Diagnostic finding{
        .message = "the horizontal register is never clocked, so no pixel reaches the output",
        .span = row ? row : mode.span,
        .help = fmt::format("each pixel needs {} high with {} low, and then the reverse", entry, other),
        .pins = names(electrodes.entry_phase | electrodes.other_phase)};
    const Claim::Window columns = claimed_columns(claim, structure);
    return missing(columns.last - columns.first + 1, "columns", finding);
  }

  // The place is the sequence that holds the line's last pixel clocks.
  Diagnostic at_scan(const Fault& fault, Diagnostic finding) const {
    Moment clocks = fault.other.value_or(fault.moment);
    clocks.pins = electrodes.entry_phase;
    finding.span = playback.sequence_at(clocks);
    finding.label = "the next row drops in after " + count_of(fault.amount, "pixel clock");
    return at(clocks, finding);
  }

  Diagnostic short_line(const Fault& fault) const {
    const OldStructure::Extent& all = structure.columns;
    const Claim::Window window =
        fault.claimed ? claimed_columns(claim, structure) : Claim::Window{0, all.picture - 1};
    const std::int64_t left = window.last + 1 - std::max(fault.amount - all.lead(), window.first);
    Diagnostic finding{
        .message = fmt::format(
            "{} {} {} not reach the output before the next row drops in", count_of(left, "column"),
            fault.claimed ? "of the picture" : "outside the window", left == 1 ? "does" : "do"),
        .help = fmt::format("give each line {} pixel clocks: {} dummy, {} black, {} picture and {} black",
                            all.total(), all.dummy, all.black_before, all.picture, all.black_after)};
    return missing(left, "columns", at_scan(fault, finding));
  }

  Diagnostic black_stays(const Fault& fault) const {
    const std::int64_t total = structure.columns.total();
    return at_scan(fault,
                   {.rule = "readout",
                    .severity = Severity::note,
                    .message = fmt::format(
                        "the picture comes out whole, but each line leaves {} in the horizontal register",
                        count_of(total - fault.amount, "black column")),
                    .help = fmt::format("a whole line is {} pixel clocks", total)});
  }

  Diagnostic unbinned(const Fault& fault) const {
    return missing(
        fault.rows, "rows",
        {.message = fmt::format("the mode claims to bin {} rows, but a line has {}", claim.bin_rows,
                                count_of(fault.amount, "row")),
         .span = claim_span(),
         .help = fmt::format("bring {} rows together before each line is clocked out, or change bin_rows",
                             claim.bin_rows)});
  }

  Diagnostic reset_fault(const Fault& fault) const {
    const std::string& reset = structure.reset;
    const Moment moment{fault.moment.cycle, fault.moment.tick, electrodes.reset};
    if (fault.kind == FaultKind::lost) {
      const PinMask last = structure.entry_phase_is_last ? electrodes.entry_phase : electrodes.other_phase;
      return missing(
          fault.amount, "columns",
          at(moment, {.message = fmt::format(
                          "{} of the picture {} drained at the output, because {} is high on arrival",
                          count_of(fault.amount, "column"), fault.amount == 1 ? "is" : "are", reset),
                      .help = fmt::format("a pixel arrives at the fall of {}: end the pulse on {} by then",
                                          listed(last), reset)}));
    }
    std::string help = fmt::format("pulse {} once in every {}", reset,
                                   claim.bin_columns == 1 ? "pixel" : count_of(claim.bin_columns, "pixel"));
    // Nobody means to add up a whole line.
    if (fault.amount <= claimed_columns(claim, structure).last)
      help += fmt::format(", or say `picture {{ bin_columns = {}; }}`", fault.amount);
    return at(moment, {.rule = fault.amount > claim.bin_columns ? rules::transfer : rules::readout,
                       .message = fmt::format(
                           "the output adds up {} between two pulses of {}, but the mode claims {}",
                           count_of(fault.amount, "column"), reset, claim.bin_columns),
                       .help = help});
  }

  Diagnostic unread(const Fault& fault) const {
    PinMask gate = 0;
    for (std::size_t index = 0; index < electrodes.read_gates.size(); ++index) {
      if ((fault.amount >> index & 1) != 0) gate |= electrodes.read_gates[index].pins;
    }
    const bool is_joint = std::popcount(gate) > 1 && std::has_single_bit(static_cast<unsigned>(fault.amount));
    Diagnostic finding{.message = rows_do(fault, "never reaches", "never reach") + " the output: ",
                       .span = mode.span,
                       .pins = names(gate)};
    if (fault.kind == FaultKind::drained) {
      finding.message += fmt::format("{} is high during the readout pulse", structure.drain);
      finding.help = fmt::format("end the pulse on {} before it: the exposure is the time between them",
                                 structure.drain);
      finding.span = {};
      finding = at({fault.moment.cycle, fault.moment.tick - 1, electrodes.drain}, finding);
    } else if (fault.kind == FaultKind::unread) {
      finding.message += "there is no readout pulse on " + listed(gate) + (is_joint ? " together" : "");
      finding.help = fmt::format(
          "take {} to `read` and back; a mode that is not meant to give a picture says `picture none;`",
          listed(gate));
    } else {
      finding.message += "the vertical register never shifts";
      finding.help = fmt::format("shift once for each line: charge passes {}", full_way());
    }
    return missing(fault.rows, "rows", finding);
  }

  Diagnostic field_fault(const Fault& fault) const {
    Diagnostic finding{.rule = "readout",
                       .message = fmt::format("the mode claims {} fields, but ", claim.fields),
                       .span = claim_span()};
    if (fault.kind == FaultKind::field_count) {
      finding.message += "its cycle has " + count_of(fault.amount, "readout");
      finding.help = "put every field of a frame into the cycle";
    } else {
      finding.message +=
          fault.amount <= 1 ? "they all have the same lines" : fmt::format("only {} differ", fault.amount);
      finding.help =
          "pair the rows differently in each field, for instance by one more shift after a readout";
    }
    return finding;
  }
};

}  // namespace

Diagnostic readout_finding(const MessageContext& context, const Fault& fault) {
  const ReadoutWording wording{context};
  switch (fault.kind) {
    case FaultKind::overrun:
      return wording.overrun(fault);
    case FaultKind::unclocked:
      return wording.unclocked(fault);
    case FaultKind::short_line:
      return wording.short_line(fault);
    case FaultKind::unbinned:
      return wording.unbinned(fault);
    case FaultKind::lost:
    case FaultKind::column_bins:
      return wording.reset_fault(fault);
    case FaultKind::field_count:
    case FaultKind::same_pairing:
      return wording.field_fault(fault);
    default:
      return wording.unread(fault);
  }
}

Diagnostic black_columns_finding(const MessageContext& context, const Fault& fault) {
  return ReadoutWording{context}.black_stays(fault);
}

}  // namespace phic::charge
