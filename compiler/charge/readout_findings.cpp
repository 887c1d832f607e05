#include <bit>

#include <fmt/core.h>

#include "compiler/charge/message_context.hpp"
#include "compiler/waveform/query.hpp"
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

  // The other ways to mend rows that never come out.
  std::string or_claim_less(const Fault& fault) const {
    const Claim::Window rows = claim.rows_of(structure);
    if (!fault.claimed || claim.drift_scan) return "";
    const std::int64_t cells = (structure.rows.lead() + rows.last) / structure.rows_per_cell() + 1;
    if (fault.kind == FaultKind::overrun && fault.amount + claim.bin_rows >= cells)
      return ", or for one line after each say `picture { drift_scan = true; }`";
    if (fault.first_row <= rows.first) return "";
    if (graph.is_two_ended() && fault.last_row < rows.last) return "";
    return fmt::format(", or claim a window: `picture {{ rows = {}..{}; sweep = true; }}`", rows.first,
                       fault.first_row - 1);
  }

  Diagnostic overrun(const Fault& fault) const {
    const std::string next = graph.lit != 0 ? "exposure" : "readout pulse";
    Diagnostic finding{
        .message = rows_do(fault, "is", "are") + " still in the vertical register at the next " + next,
        .span = mode.span,
        .help = fmt::format("add {} between the {}{}", count_of(fault.amount, "vertical shift"),
                            graph.lit != 0 ? "exposures" : "readouts", or_claim_less(fault)),
        .related = {{playback.row_at(fault.moment),
                     graph.lit != 0 ? "this ends a rest of the clocks, which counts as that exposure"
                                    : "the readout pulse"}}};
    if (fault.amount == 0) {
      finding.message =
          rows_do(fault, "is", "are") + " still under the gates of a horizontal register at the next " + next;
      finding.help = "open the gates for each row: charge passes " + full_way(0);
    }
    return missing(fault.rows, "rows", at(fault.moment, finding));
  }

  Diagnostic dumped(const Fault& fault) const {
    const std::string drain = listed(fault.moment.pins);
    const bool is_flush =
        std::ranges::count(graph.sections, fault.moment.pins, &SensorGraph::Section::drain) > 0;
    Diagnostic finding{
        .message =
            fmt::format("{} drained by {} on the way to the output", rows_do(fault, "is", "are"), drain),
        .help = fmt::format(
            "keep {} low while these rows pass, or leave them out of the claim with `rows` or `row_step`",
            drain)};
    const PinMask stuck = fault.moment.pins & graph.high(playback.entry(1)) & ~playback.cycle()->varied;
    if (stuck != 0) {
      finding.help = fmt::format("{} never falls: keep it low, except to throw charge away", listed(stuck));
      if ((playback.cycle()->touched & stuck) == 0) finding.span = design.pins[pins_in(stuck).front()].span;
    } else if (is_flush) {
      finding.help = fmt::format("add {} before {} rises{}", count_of(fault.amount, "vertical shift"), drain,
                                 or_claim_less(fault));
    }
    return missing(fault.rows, "rows", at(fault.moment, finding));
  }

  // The row of a horizontal pin that was at the wrong level when the first pin of `phase` was last high.
  Span row_out_of_step(PinMask phase, PinMask both, const Moment& end) const {
    Moment moment = playback.last_high(end.on(PinMask{1} << std::countr_zero(phase)));
    const PinMask wrong = (graph.high(playback.levels(moment)) ^ phase) & both;
    if (wrong == 0) return {};
    // If the two phases are alike, either may be the wrong one.
    moment.pins = (wrong | phase) == both ? phase : wrong;
    return playback.row_at(moment);
  }

  Diagnostic unclocked(const Fault& fault) const {
    const SensorGraph::Register& own = register_of(fault);
    Diagnostic finding{.message = "the horizontal register is never clocked, so no pixel reaches the output",
                       .help = "each pixel needs a pulse on " + horizontal_way(own),
                       .pins = names(own.phases)};
    if (own.cell.size() == 2) {
      const PinMask other = own.phases & ~own.entry;
      finding.span = row_out_of_step(other, own.phases, fault.moment);
      if (!finding.span) finding.span = row_out_of_step(own.entry, own.phases, fault.moment);
      finding.help = fmt::format("each pixel needs {} high with {} low, and then the reverse",
                                 listed(own.entry), listed(other));
    }
    if (!finding.span) finding.span = mode.span;
    const Claim::Window columns = claim.columns_of(structure);
    return missing(columns.last - columns.first + 1, "columns", finding);
  }

  // How many columns of the picture, or of the window, lie at or beyond this one of each output.
  std::int64_t columns_from(const Fault& fault, std::int64_t first) const {
    const Structure::Register& own = structure.registers[fault.output.value_or(0)];
    const Claim::Window window = (fault.claimed ? claim : Claim{}).columns_of(structure);
    std::int64_t count = 0;
    for (std::size_t output = 0; output < own.outputs.size(); ++output) {
      for (std::int64_t nth = std::max<std::int64_t>(first, 0); nth < structure.columns.picture; ++nth) {
        const std::int64_t column = structure.column_of(own, output, nth);
        count += column >= window.first && column <= window.last ? 1 : 0;
      }
    }
    return count;
  }

  // The place is the sequence that holds the line's last pixel clocks.
  Diagnostic at_scan(const Fault& fault, Diagnostic finding) const {
    const SensorGraph::Register& own = register_of(fault);
    const Moment clocks = fault.other.value_or(fault.moment).on(own.cell.empty() ? own.phases : own.entry);
    finding.span = playback.sequence_at(clocks);
    finding.label = fmt::format("{} after {}", next_row(),
                                count_of(fault.amount, own.cell.empty() ? "clock" : "pixel clock"));
    return at(clocks, finding);
  }

  std::string next_row() const {
    return graph.sections.empty() ? "the next readout comes" : "the next row drops in";
  }

  Diagnostic short_line(const Fault& fault) const {
    const Structure::Extent& all = structure.columns;
    const SensorGraph::Register& own = register_of(fault);
    const std::int64_t left = columns_from(fault, fault.amount / own.clocks_per_pixel - all.lead());
    Diagnostic finding{
        .message = fmt::format("{} {} {} not reach the output before {}", count_of(left, "column"),
                               fault.claimed ? "of the picture" : "outside the window",
                               left == 1 ? "does" : "do", next_row()),
        .help = fmt::format("give each line {} pixel clocks: {}", all.total(), all.in_words())};
    if (own.cell.empty()) {
      finding.help = fmt::format("give each line {} clocks on {}{}: {} for each of {}", graph.line_clocks(),
                                 listed(own.phases), own.runs.pins == 0 ? "" : " while " + state_of(own.runs),
                                 own.clocks_per_pixel, all.in_words() + " elements");
    }
    return missing(left, "columns", at_scan(fault, finding));
  }

  Diagnostic black_stays(const Fault& fault) const {
    const std::int64_t total = structure.columns.total();
    const std::int64_t left = total - fault.amount;
    return at_scan(fault,
                   {.rule = "readout",
                    .severity = Severity::note,
                    .message = fmt::format(
                        "the picture comes out whole, but each line leaves {} in the horizontal register",
                        count_of(left, left > structure.columns.black_after ? "column" : "black column")),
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

  Diagnostic lost(const Fault& fault) const {
    const SensorGraph::Register& own = register_of(fault);
    const std::int64_t count =
        std::min(fault.amount * std::ssize(structure.registers.front().outputs), columns_from(fault, 0));
    const std::string columns =
        count_of(count, "column") + (count == 1 ? " of the picture is" : " of the picture are");
    if (own.reset == 0) {
      return missing(count, "columns",
                     at(fault.moment.on(own.valid.pins),
                        {.message = fmt::format("{} lost, since the output is valid only while {}", columns,
                                                state_of(own.valid)),
                         .help = "let the whole line come out first"}));
    }
    const std::string reset = listed(own.reset);
    return missing(
        count, "columns",
        at(fault.moment.on(own.reset),
           {.message = fmt::format("{} drained at the output, because {} is high on arrival", columns, reset),
            .help = fmt::format("{}: end the pulse on {} by then", arrival(own), reset)}));
  }

  Diagnostic column_bins(const Fault& fault) const {
    const SensorGraph::Register& own = register_of(fault);
    const PinMask pins = own.reset | own.summing_well;
    Diagnostic finding{
        .rule = fault.amount > claim.bin_columns ? rules::transfer : rules::readout,
        .message =
            fmt::format("the output adds up {} between two pulses of {}, but the mode claims {}",
                        count_of(fault.amount, "column"), join_words(names(pins), "or"), claim.bin_columns),
        .help = fmt::format("pulse {} once in every {}", listed(pins),
                            claim.bin_columns == 1 ? "pixel" : count_of(claim.bin_columns, "pixel"))};
    if (pins == 0) {
      finding.message = fmt::format("the mode claims to bin {} columns, but the {} cannot", claim.bin_columns,
                                    design.sensor->name);
      finding.span = claim_span();
      finding.help = "remove bin_columns";
    } else if (fault.amount < std::min(claim.columns_of(structure).last + 1, structure.columns.picture)) {
      // Nobody means to add up a whole line.
      finding.help += fmt::format(", or say `picture {{ bin_columns = {}; }}`", fault.amount);
    }
    return at(fault.moment.on(pins), finding);
  }

  Diagnostic rail_off_range(const Fault& fault) const {
    const auto state = static_cast<std::size_t>(fault.amount);
    Diagnostic finding = at(fault.moment.on(graph.off_range[state].pins), off_range[state].finding);
    finding.related.push_back(
        {playback.row_at(fault.moment.on(graph.off_range[state].pins)), "the rail was last switched here"});
    finding.pins = off_range[state].finding.pins;
    return finding;
  }

  // With one row of a cell read, the mode may mean to deliver that field alone.
  std::string or_one_field(const Fault& fault) const {
    const std::int64_t pitch = structure.rows_per_cell();
    const Delivery& found = verdict.delivery;
    if (found.rows == 0 || std::popcount(static_cast<unsigned>(fault.amount)) + 1 != pitch) return "";
    return fmt::format("for one field alone, say `picture {{ rows = {}..{}; row_step = {}; }}`",
                       found.first_row, found.last_row, pitch);
  }

  void word_missing_pulse(const Fault& fault, Diagnostic& finding) const {
    const std::string no_picture = "a mode that is not meant to give a picture says `picture none;`";
    if (graph.lit != 0) {
      finding.pins = names(graph.lit);
      if (claim.drift_scan || (playback.cycle()->varied & graph.lit) == 0) return word_missing_shift(finding);
      finding.message +=
          "there is no exposure, since the vertical clocks never rest for longer than between two lines";
      finding.help =
          "add a `hold` before the first line, or say `picture { drift_scan = true; }`; " + no_picture;
      return;
    }
    const std::string pins = join_words(finding.pins);
    const bool is_joint = std::ranges::any_of(graph.read_gates, [&](const SensorGraph::ReadGate& gate) {
      return finding.pins.size() > 1 && names(gate.open.pins) == finding.pins;
    });
    const std::string one_field = or_one_field(fault);
    // A linear sensor is often kept clocked in one mode, and read in another.
    const auto may_read = [&](const Mode& other) {
      return &other != &mode && other.claim.picture &&
             (graph.read_gates.front().open.pins & ~other.cycle->varied) == 0;
    };
    if (graph.sections.empty() && !claim.span &&
        (graph.read_gates.front().open.pins & ~mode.cycle->varied) != 0 &&
        std::ranges::any_of(design.modes, may_read))
      finding.severity = Severity::note;
    finding.message += "there is no readout pulse on " + pins + (is_joint ? " together" : "");
    finding.help = fmt::format(
        "{}; {}",
        graph.sections.empty() ? "the photodiodes are read while " + state_of(graph.read_gates.front().open)
                               : fmt::format("take {} to `read` and back", pins),
        one_field.empty() ? no_picture : one_field);
  }

  void word_missing_shift(Diagnostic& finding) const {
    if (graph.sections.empty()) {
      finding.message += "the register is never clocked";
      finding.help = "clock " + listed(graph.registers.front().phases) + " after the readout pulse";
      return;
    }
    finding.message += "the vertical register never shifts";
    finding.help = fmt::format("shift once for each line: charge passes {}", full_way(0));
  }

  Diagnostic unread(const Fault& fault) const {
    PinMask gates = 0;
    for (const SensorGraph::ReadGate& gate : graph.read_gates)
      gates |= (fault.amount >> gate.row & 1) != 0 ? gate.open.pins : 0;
    Diagnostic finding{.message = rows_do(fault, "never reaches", "never reach") + " the output: ",
                       .span = mode.span,
                       .pins = names(gates)};
    if (fault.kind == FaultKind::drained) {
      finding.message += state_of(graph.drain) + " during the readout pulse";
      finding.help = fmt::format("end the pulse on {} before it: the exposure is the time between them",
                                 listed(graph.drain.pins));
      finding.span = {};
      finding = at(playback.last_high(fault.moment.after(~Offset{0}).on(graph.drain.pins)), finding);
    } else if (fault.kind == FaultKind::unread) {
      word_missing_pulse(fault, finding);
    } else {
      word_missing_shift(finding);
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
    case FaultKind::dumped:
      return wording.dumped(fault);
    case FaultKind::lost:
      return wording.lost(fault);
    case FaultKind::column_bins:
      return wording.column_bins(fault);
    case FaultKind::off_range:
      return wording.rail_off_range(fault);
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
