#include <algorithm>

#include <fmt/core.h>

#include "compiler/charge/message_context.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

struct TransferWording : MessageContext {
  // "V1 rises and V2 falls"
  std::string edges_at(const Moment& moment) const {
    const PinMask high = graph.high(playback.levels(moment));
    std::vector<std::string> edges;
    for (const std::string& pin : names(moment.pins & high)) edges.push_back(pin + " rises");
    for (const std::string& pin : names(moment.pins & ~high)) edges.push_back(pin + " falls");
    return join_words(edges);
  }

  Diagnostic blocked(const Fault& fault, const std::string& edges) const {
    const bool at_last_end = graph.is_two_ended() &&
                             section_of(fault.moment.pins) + 1 == graph.sections.size() &&
                             (graph.sections.size() > 1 || fault.first_row > 0);
    const auto& end = *std::ranges::find(graph.registers, at_last_end, &SensorGraph::Register::at_last_end);
    const std::string gate = listed(end.gates.empty() ? end.exit : end.gates.front());
    const PinMask last =
        at_last_end ? graph.sections.back().cell.back() : graph.sections.front().cell.front();
    return {.message = fmt::format("a row of the picture is left with no well when {}, because {} is low",
                                   edges, gate),
            .help = fmt::format("raise {} before {} falls", gate, listed(last))};
  }

  Diagnostic vertical_fault(const Fault& fault) const {
    const PinMask pins = fault.moment.pins;
    const std::string edges = edges_at(fault.moment);
    Diagnostic finding;
    if (fault.kind == FaultKind::no_well) {
      finding.message = fmt::format("the picture's charge is left with no well when {}", edges);
      finding.help = fmt::format("raise the next electrode first: charge passes {}", full_way(pins));
    } else if (fault.kind == FaultKind::flooded) {
      finding.message = fmt::format("{} are all high, so the rows of the picture run together",
                                    join_words(structure.sections[section_of(pins)].cell));
      finding.help =
          fmt::format("keep one of them low at all times, as a barrier: charge passes {}", way(pins));
    } else if (fault.kind == FaultKind::split) {
      finding.message = fmt::format("each row of the picture is split between two wells when {}", edges);
      finding.help = fmt::format("lower the rearmost electrode of a well first: charge passes {}", way(pins));
    } else if (fault.kind == FaultKind::blocked) {
      finding = blocked(fault, edges);
    } else {
      finding.message = "the picture moves backwards, away from the horizontal register";
      finding.label = "it has gone back a whole cell when " + edges;
      finding.help =
          fmt::format("on the {} the electrodes must rise in this order: {}", design.sensor->name, way(pins));
    }
    finding.rule = rules::transfer;
    if (finding.label.empty()) finding.label = edges + " here";
    return at(fault.moment, finding);
  }

  Diagnostic horizontal_fault(const Fault& fault) const {
    const SensorGraph::Register& own = register_of(fault);
    const std::string edges = edges_at(fault.moment);
    Diagnostic finding{
        .rule = "transfer",
        .label = edges + " here",
        .help = "keep one well and one barrier in each stage: charge passes " + horizontal_way(own)};
    if (fault.moment.pins == 0) {
      return at(fault.moment.on(own.summing_well),
                {.rule = "transfer",
                 .message =
                     fmt::format("pixels are left with no well, because {} is low as they leave the register",
                                 listed(own.summing_well)),
                 .help = fmt::format("clock {} like {}; to bin, keep it high for several pixels",
                                     listed(own.summing_well), listed(own.cell.back()))});
    }
    if (fault.kind == FaultKind::blocked) {
      finding.message =
          rows_do(fault, "drops", "drop") + " into a horizontal register that has no well there";
      finding.label = {};
      finding.help = fmt::format("hold {} high and {} low through the vertical shift", listed(own.entry),
                                 listed(own.phases & ~own.entry));
    } else if (fault.kind == FaultKind::backwards) {
      finding.message = "the horizontal register runs backwards, away from its output";
      finding.help = fmt::format("on the {} its phases must rise in this order: {}", design.sensor->name,
                                 horizontal_way(own));
    } else if (fault.kind == FaultKind::flooded) {
      finding.message =
          fmt::format("{} are all high, so the pixels of a line run together", listed(own.phases));
    } else {
      finding.message = fmt::format(
          "the pixels in the horizontal register are {} when {}",
          fault.kind == FaultKind::split ? "split between two wells" : "left with no well", edges);
    }
    return at(fault.moment, finding);
  }

  Diagnostic running(const Fault& fault, const Moment& other) const {
    const std::string gate = listed(fault.moment.pins);
    const PinMask phases = register_of(fault).phases;
    Diagnostic finding{.rule = "transfer",
                       .message = rows_do(fault, "drops", "drop") + " into a running horizontal register",
                       .label = fmt::format("a row is passing while {} is high", gate),
                       .help = fmt::format("hold {} still until {} has fallen", listed(phases), gate),
                       .related = {{playback.row_at(other), "the horizontal register moves meanwhile"}}};
    if (graph.sections.empty()) {
      finding.label = "the readout pulse";
      finding.help =
          fmt::format("hold {} still while {}", listed(phases), state_of(graph.read_gates.front().open));
    } else if ((other.pins & phases) == 0) {
      finding.message =
          rows_do(fault, "is", "are") + " drawn out of a horizontal register that has begun to move";
      finding.help = fmt::format("raise {} before the first pixel clock, or keep it low", gate);
      finding.related = {{playback.row_at(other), "the row dropped in here"}};
    }
    return at(fault.moment, finding);
  }

  std::string flush_help() const {
    return fmt::format("end the sweep before row {}, and empty the horizontal register with {} and no shift",
                       claim.rows_of(structure).first, count_of(structure.columns.total(), "pixel clock"));
  }

  std::string merged_help(const Fault& fault) const {
    // Nobody means to add up most of a frame.
    const bool is_pile = 2 * fault.amount > structure.rows.picture;
    if (is_pile && std::ranges::any_of(graph.sections, &SensorGraph::Section::store))
      return "shift the store together with the image section, and clock a line out after each shift of the "
             "store alone";
    std::string help = "clock each line out before the next row joins it";
    for (const SensorGraph::Register& each : graph.registers) {
      if (each.fed_by) help += ", or pass it on to the next register through " + listed(each.gates.front());
    }
    return help + fmt::format("; to bin them, say `picture {{ bin_rows = {}; }}`", fault.amount);
  }

  Diagnostic merged(const Fault& fault) const {
    Diagnostic finding{.rule = "transfer",
                       .message = fmt::format("{} rows are merged into one line, from row {} on",
                                              fault.amount, fault.first_row),
                       .label = "they meet when " + edges_at(fault.moment),
                       .help = merged_help(fault)};
    if (claim.bin_rows > 1)
      finding.message += fmt::format(", but the mode bins {} neighbours", claim.bin_rows);
    // If most lines are right, the mistake is the shifts that come with no line.
    const bool is_stray = fault.lines <= verdict.delivery.lines;
    if (is_stray) {
      finding.span = playback.repeat_without(register_of(fault).phases, fault.moment);
      if (!finding.span) finding.span = playback.sequence_at(fault.moment);
      finding.label = "rows are shifted here with no pixel clocks between them";
      finding.help =
          "clock a line out after each shift, or remove the extra shifts; to skip rows on purpose, "
          "leave them out of `picture { rows = ...; sweep = true; }` and empty the register after them";
    }
    if (claim.sweep && claim.rows && fault.amount > fault.rows) {
      finding.message = rows_do(fault, "is", "are") + " merged with swept rows";
      finding.help = fault.first_row == claim.rows->first || claim.row_step > claim.bin_rows
                         ? flush_help()
                         : fmt::format("give every row up to {} a line of its own before the sweep begins",
                                       claim.rows->last);
    }
    return at(fault.moment, finding);
  }

  Diagnostic residue(const Fault& fault) const {
    const Claim::Window columns = claim.columns_of(structure);
    return at(
        fault.moment,
        {.rule = "transfer",
         .message = rows_do(fault, "drops", "drop") + " onto charge that is still in the horizontal register",
         .label = fmt::format("merged in {}",
                              count_of(std::min(fault.amount, columns.last - columns.first + 1), "column")),
         .help = claim.rows && fault.rows <= claim.bin_rows
                     ? flush_help()
                     : fmt::format("clock the line before it out first: that takes {} more",
                                   count_of(fault.amount, "pixel clock"))});
  }

  Diagnostic leftover(const Fault& fault) const {
    return at(fault.moment, {.rule = "transfer",
                             .message = rows_do(fault, "is", "are") +
                                        " merged with rows that an earlier readout left behind",
                             .label = fmt::format("the vertical register is not empty at this {}",
                                                  graph.lit != 0 ? "edge, which ends the exposure" : "pulse"),
                             .help = "sweep the vertical register further before this readout"});
  }
};

}  // namespace

std::optional<Diagnostic> transfer_finding(const MessageContext& context, const Fault& fault) {
  const TransferWording wording{context};
  if (fault.ruins_register())
    return fault.output ? wording.horizontal_fault(fault) : wording.vertical_fault(fault);
  if (fault.kind == FaultKind::running) return wording.running(fault, fault.other.value_or(fault.moment));
  if (fault.kind == FaultKind::leftover) return wording.leftover(fault);
  if (fault.kind == FaultKind::merged) return wording.merged(fault);
  if (fault.kind == FaultKind::residue) return wording.residue(fault);
  return std::nullopt;
}

}  // namespace phic::charge
