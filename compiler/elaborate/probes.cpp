#include "compiler/elaborate/probes.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"

namespace phic::elaborate {

void state_probes(Context& context) {
  if (!context.is_whole) return;
  Design& design = context.design;
  const std::vector<std::string> subjects = design.probe_subjects();
  std::map<std::string, Span> named;
  const auto state = [&](const syntax::Property& property) {
    const std::string subject = library_name(design, property.key.text);
    if (std::ranges::count(subjects, subject) == 0) {
      throw DesignError("unknown-name", property.key.span,
                        fmt::format("there is no line, pin or rail called `{}`", subject),
                        suggestion(subject, subjects));
    }
    const syntax::Expression& value = property.value;
    const bool is_none = value.kind == syntax::Expression::Kind::name && value.text == "none";
    if (!is_none && (value.kind != syntax::Expression::Kind::quoted || value.text.empty())) {
      throw DesignError("bad-value", value.span, "a probe is a name in quotes, or `none`",
                        fmt::format("write it as in `{} = \"CH1\";`", subject));
    }
    if (const auto [first, is_new] = named.emplace(subject, property.key.span); !is_new)
      throw repeated(subject + " has two probes", property.key.span, first->second);
    design.probes.push_back({subject, value.text});
  };
  for (const syntax::Probes* probes : context.all<syntax::Probes>()) {
    for (const syntax::Property& each : probes->properties)
      context.reporter.attempt(each.span, [&] { state(each); });
  }
}

}  // namespace phic::elaborate
