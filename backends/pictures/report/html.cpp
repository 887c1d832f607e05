#include "backends/pictures/report/html.hpp"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <fmt/core.h>

#include "backends/printable.hpp"

namespace phic::pictures::report {

Html::Html(std::string_view text) : markup_(xml_escaped(text)) {}

Html Html::trusted(std::string markup) {
  Html html;
  html.markup_ = std::move(markup);
  return html;
}

Html& Html::operator+=(const Html& more) {
  markup_ += more.markup_;
  return *this;
}

Html element(std::string_view tag, const Html& content, const std::vector<Attribute>& attributes) {
  std::string opening(tag);
  for (const Attribute& each : attributes)
    opening += fmt::format(R"( {}="{}")", each.name, xml_escaped(each.value));
  const bool is_inline = tag == "a" || tag == "span" || tag == "code" || tag == "td" || tag == "th";
  return Html::trusted(fmt::format("<{}>{}</{}>{}", opening, content.markup(), tag, is_inline ? "" : "\n"));
}

Html styled(std::string_view tag, std::string_view style, const Html& content) {
  return element(tag, content, {{"class", std::string(style)}});
}

Html table_row(const std::vector<Html>& cells, std::string_view cell_tag) {
  Html row;
  for (const Html& cell : cells) row += element(cell_tag, cell);
  return element("tr", row);
}

Html table(const std::vector<Html>& headings, const Html& rows, std::string_view style) {
  return styled("div", "wide",
                styled("table", style, element("thead", table_row(headings, "th")) + element("tbody", rows)));
}

Html text_table(const std::vector<std::vector<std::string>>& rows) {
  Html body;
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) body += table_row({row->begin(), row->end()});
  return table({rows.front().begin(), rows.front().end()}, body);
}

Html png_image(std::string_view bytes, const std::string& description) {
  namespace iterators = boost::archive::iterators;
  using Base64 = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string data(Base64(bytes.data()), Base64(bytes.data() + bytes.size()));
  data.append((4 - data.size() % 4) % 4, '=');
  return Html::trusted(
      fmt::format(R"(<img alt="{}" src="data:image/png;base64,{}">)", xml_escaped(description), data));
}

}  // namespace phic::pictures::report
