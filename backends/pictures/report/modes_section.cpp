#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "backends/pictures/draw/sample_points.hpp"
#include "backends/pictures/image/image.hpp"
#include "backends/pictures/report/sections.hpp"
#include "compiler/design/block_plays.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::report {
namespace {

constexpr std::size_t most_open_charts = 3;

// The blocks that a mode or `startup` plays: those that it calls itself, then those that they call, and so
// on.
std::vector<const Block*> blocks_played(const Design& design, const Node* root) {
  std::map<const Node*, const Block*> named;
  for (const Block& block : design.blocks) named.emplace(block.node, &block);
  std::vector<const Block*> blocks;
  std::set<const Node*> seen;
  const auto search = [&](const Node* node, const auto& self) -> void {
    for (const Node* part : written_parts(node)) {
      if (!seen.insert(part).second) continue;
      if (named.contains(part)) {
        blocks.push_back(named.at(part));
      } else {
        self(part, self);
      }
    }
  };
  search(root, search);
  for (std::size_t next = 0; next < blocks.size();) search(blocks[next++]->node, search);
  std::erase_if(blocks,
                [](const Block* block) { return block->node->ticks == 0 || block->node->touched == 0; });
  return blocks;
}

Html chart_figure(const ReportRequest& request, const Mode& mode, const std::optional<Block>& block) {
  const Design& design = *request.compilation.design();
  draw::View view =
      draw::make_view({.design = design, .mode = mode, .binding = design.default_binding(), .block = block},
                      request.review.diagnostics);
  // The page lists them all, and those that always hold need not be in every chart.
  view.findings_elsewhere = 0;
  if (block) std::erase_if(view.markers, [](const draw::Marker& each) { return !each.finding->time; });
  return element("figure", Html::trusted(draw::svg_picture(view)));
}

// Those that set most pins show the most, and come first.
Html block_charts(const ReportRequest& request, const Mode& mode, const Node* root,
                  std::vector<const Block*> blocks) {
  std::ranges::stable_sort(blocks, std::greater{},
                           [](const Block* block) { return std::popcount(block->node->touched); });
  Html html;
  std::size_t opened = 0;
  for (std::size_t i = 0; i < std::min(blocks.size(), limits::report_charts_per_mode); ++i) {
    std::vector<Attribute> attributes;
    // One that is much of the whole shows little that the whole's own chart does not.
    if (blocks[i]->node->ticks < root->ticks / 4 && opened++ < most_open_charts)
      attributes.push_back({"open", ""});
    html += element(
        "details",
        element("summary", element("code", blocks[i]->name)) + chart_figure(request, mode, *blocks[i]),
        attributes);
  }
  if (blocks.size() > limits::report_charts_per_mode) {
    html += element("p", fmt::format("{} more can be drawn with phic draw --block.",
                                     blocks.size() - limits::report_charts_per_mode));
  }
  return html;
}

Html fact(const Html& name, const Html& value) { return element("dt", name) + element("dd", value); }

Html delivery_facts(const charge::Delivery& found) {
  if (found.rows == 0) return fact("Delivers", charge::describe(found));
  Html facts = fact("Delivers", fmt::format("{} × {} pixels, rows {} to {}", found.columns, found.rows,
                                            found.first_row, found.last_row));
  if (found.bin_rows > 1 || found.bin_columns > 1) {
    facts += fact("Binning", fmt::format("{} × {}", found.bin_columns, found.bin_rows));
  }
  if (found.fields > 1) facts += fact("Fields", std::to_string(found.fields));
  if (!found.outputs.empty()) facts += fact("Output", join_words(found.outputs));
  if (found.exposure) facts += fact("Exposure", charge::describe_exposure(found));
  if (found.least_exposure && found.most_exposure) {
    facts += fact("Its range",
                  format_si(*found.least_exposure, "s") + " to " + format_si(*found.most_exposure, "s"));
  }
  if (found.line_rate) facts += fact("Line rate", format_si(*found.line_rate, "Hz", 4));
  if (found.frame_rate) facts += fact("Frame rate", format_si(*found.frame_rate, "Hz", 4));
  return facts;
}

Html mode_facts(const Mode& mode, const review::ModeSummary& summary) {
  Html facts = fact("One cycle", fmt::format("{} ({})", format_si(summary.seconds, "s", 4),
                                             count_of(summary.ticks, "tick")));
  if (summary.delivery) {
    facts += delivery_facts(*summary.delivery);
  } else {
    facts += fact("Delivers",
                  mode.claim.picture ? "not known: the charge was not followed" : "no picture, as it claims");
  }
  return element("dl", facts);
}

Html sampling_paragraph(const Design& design) {
  if (design.samples.empty()) return {};
  std::vector<std::string> samples;
  samples.reserve(design.samples.size());
  for (const Sample& sample : design.samples) samples.push_back("the " + draw::sample_text(design, sample));
  return element("p", "The design takes " + join_words(samples) + ". The charts mark these edges.");
}

Html simulated_frame(const Design& design, const Mode& mode) {
  const std::optional<std::string> png = image::preview_png(design, mode);
  if (!png) return {};
  const std::string caption = "The test card, as mode " + mode.name + " would deliver it (simulated)";
  return styled("figure", "frame", png_image(*png, caption) + element("figcaption", caption));
}

}  // namespace

Html modes_section(const ReportRequest& request) {
  const Design& design = *request.compilation.design();
  Html html = sampling_paragraph(design);
  std::size_t count = 0;
  std::vector<const Block*> only_in_startup = blocks_played(design, design.startup);
  for (const Mode* mode : review::select_modes(design, request.mode)) {
    const auto summary = std::ranges::find(request.review.modes, mode->name, &review::ModeSummary::name);
    const Html facts = summary == request.review.modes.end() ? Html() : mode_facts(*mode, *summary);
    html += element("h3", "Mode " + mode->name);
    if (++count > limits::report_modes) {
      html += facts + element("p", "For its pictures, give --mode " + mode->name + ".");
      continue;
    }
    html += styled("div", "beside", facts + simulated_frame(design, *mode));
    const std::vector<const Block*> blocks = blocks_played(design, mode->cycle);
    html += chart_figure(request, *mode, std::nullopt) + block_charts(request, *mode, mode->cycle, blocks);
    std::erase_if(only_in_startup, [&](const Block* block) { return std::ranges::count(blocks, block) > 0; });
  }
  if (design.startup->ticks > 0) {
    html += element("h3", "Start-up") +
            chart_figure(request, design.modes.front(), Block{"startup", design.startup}) +
            block_charts(request, design.modes.front(), design.startup, only_in_startup);
  }
  return html;
}

}  // namespace phic::pictures::report
