#include "compiler/elaborate/samples.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"

namespace phic::elaborate {
namespace {

Sample::Kind sample_kind_named(const std::string& word) {
  using Kind = Sample::Kind;
  if (word == "reset") return Kind::reset;
  if (word == "video") return Kind::video;
  return word == "line" ? Kind::line : Kind::frame;
}

void state_sample(Context& context, const syntax::Sample& written) {
  const NamedPin pin = require_pin(context, written.pin);
  if (!pin.id) return;
  const Sample sample{sample_kind_named(written.kind.text), *pin.id, written.direction.text == "rises",
                      written.span};
  const bool is_sync = sample.kind == Sample::Kind::line || sample.kind == Sample::Kind::frame;
  for (const Sample& other : context.design.samples) {
    if (other.kind != sample.kind) continue;
    if (is_sync)
      throw repeated(fmt::format("there are two {} syncs", written.kind.text), sample.span, other.span);
    if (other.pin == sample.pin && other.rises == sample.rises)
      throw repeated("this sample is declared twice", sample.span, other.span);
  }
  const auto is_video = [](const syntax::Sample* each) { return each->kind.text == "video"; };
  if (sample.kind == Sample::Kind::reset && std::ranges::none_of(context.all<syntax::Sample>(), is_video)) {
    throw DesignError("incomplete", sample.span, "the reset level is sampled, but the video level is not",
                      "add the edge that samples the pixel itself, such as `sample video on SHD rises;`");
  }
  context.design.samples.push_back(sample);
}

}  // namespace

void state_samples(Context& context) {
  for (const syntax::Sample* sample : context.all<syntax::Sample>())
    context.reporter.attempt(sample->span, [&] { state_sample(context, *sample); });
}

}  // namespace phic::elaborate
