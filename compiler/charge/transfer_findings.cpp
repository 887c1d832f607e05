#include <fmt/core.h>

#include "compiler/charge/message_context.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

struct TransferWording : MessageContext {
  // "V1 rises and V2 falls"
  std::string edges_at(const Moment& moment) const {
    const PinMask high = electrodes.high(playback.levels(moment));
    std::vector<std::string> edges;
    for (const std::string& pin : names(moment.pins & high)) edges.push_back(pin + " rises");
    for (const std::string& pin : names(moment.pins & ~high)) edges.push_back(pin + " falls");
    return join_words(edges);
  }

  Diagnostic vertical_fault(const Fault& fault) const {
    const std::string edges = edges_at(fault.moment);
    Diagnostic finding{.rule = "transfer", .label = edges + " here"};
    if (fault.kind == FaultKind::no_well) {
      finding.message = fmt::format("the picture's charge is left with no well when {}", edges);
      finding.help = fmt::format("raise the next electrode first: charge passes {}", full_way());
    } else if (fault.kind == FaultKind::flooded) {
      finding.message = fmt::format("{} are all high, so the rows of the picture run together",
                                    join_words(structure.vertical));
      finding.help = fmt::format("keep one of them low at all times, as a barrier: charge passes {}", way());
    } else if (fault.kind == FaultKind::split) {
      finding.message = fmt::format("each row of the picture is split between two wells when {}", edges);
      finding.help = fmt::format("lower the rearmost electrode of a well first: charge passes {}", way());
    } else if (fault.kind == FaultKind::blocked) {
      const std::string& gate = structure.registers.front().gates.front();
      finding.message =
          fmt::format("a row of the picture is left with no well when {}, because {} is low", edges, gate);
      finding.help = fmt::format("raise {} before {} falls", gate, structure.vertical.back());
    } else {
      finding.message = "the picture moves backwards, away from the horizontal register";
      finding.label = "it has gone back a whole cell when " + edges;
      finding.help =
          fmt::format("on the {} the electrodes must rise in this order: {}", design.sensor->name, way());
    }
    return at(fault.moment, finding);
  }

  Diagnostic running(const Fault& fault, const Moment& other) const {
    const std::string gate = listed(fault.moment.pins);
    Diagnostic finding{.rule = "transfer",
                       .message = rows_do(fault, "drops", "drop") + " into a running horizontal register",
                       .label = fmt::format("a row is passing while {} is high", gate),
                       .help = fmt::format("hold {} still until {} has fallen",
                                           listed(electrodes.entry_phase | electrodes.other_phase), gate),
                       .related = {{playback.row_at(other), "the horizontal register moves meanwhile"}}};
    if ((other.pins & electrodes.entry_phase) == 0) {
      finding.message =
          rows_do(fault, "is", "are") + " drawn out of a horizontal register that has begun to move";
      finding.help = fmt::format("raise {} before the first pixel clock, or keep it low", gate);
      finding.related = {{playback.row_at(other), "the row dropped in here"}};
    }
    return at(fault.moment, finding);
  }

  std::string flush_help() const {
    return fmt::format("end the sweep before row {}, and empty the horizontal register with {} and no shift",
                       claimed_rows(claim, structure).first,
                       count_of(structure.columns.total(), "pixel clock"));
  }

  Diagnostic merged(const Fault& fault) const {
    Diagnostic finding{.rule = "transfer",
                       .message = fmt::format("{} rows are merged into one line, from row {} on",
                                              fault.amount, fault.first_row),
                       .label = "they meet when " + edges_at(fault.moment),
                       .help = fmt::format("clock each line out before the next row joins it; to bin them, "
                                           "say `picture {{ bin_rows = {}; }}`",
                                           fault.amount)};
    if (claim.bin_rows > 1)
      finding.message += fmt::format(", but the mode bins {} neighbours", claim.bin_rows);
    if (claim.sweep && claim.rows && fault.amount > fault.rows) {
      finding.message = rows_do(fault, "is", "are") + " merged with swept rows";
      finding.help = fault.first_row == claim.rows->first
                         ? flush_help()
                         : fmt::format("give every row up to {} a line of its own before the sweep begins",
                                       claim.rows->last);
    }
    return at(fault.moment, finding);
  }

  Diagnostic residue(const Fault& fault) const {
    return at(
        fault.moment,
        {.rule = "transfer",
         .message = rows_do(fault, "drops", "drop") + " onto charge that is still in the horizontal register",
         .label = fmt::format("merged in {}", count_of(fault.amount, "column")),
         .help = claim.rows && fault.rows <= claim.bin_rows
                     ? flush_help()
                     : fmt::format("clock the line before it out first: that takes {} more",
                                   count_of(fault.amount, "pixel clock"))});
  }

  Diagnostic leftover(const Fault& fault) const {
    return at(fault.moment, {.rule = "transfer",
                             .message = rows_do(fault, "is", "are") +
                                        " merged with rows that an earlier readout left behind",
                             .label = "the vertical register is not empty at this pulse",
                             .help = "sweep the vertical register further before this readout"});
  }
};

}  // namespace

std::optional<Diagnostic> transfer_finding(const MessageContext& context, const Fault& fault) {
  const TransferWording wording{context};
  if (fault.ruins_register()) return wording.vertical_fault(fault);
  if (fault.kind == FaultKind::running) return wording.running(fault, fault.other.value_or(fault.moment));
  if (fault.kind == FaultKind::leftover) return wording.leftover(fault);
  if (fault.kind == FaultKind::merged) return wording.merged(fault);
  if (fault.kind == FaultKind::residue) return wording.residue(fault);
  return std::nullopt;
}

}  // namespace phic::charge
