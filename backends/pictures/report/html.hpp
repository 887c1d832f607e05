#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace phic::pictures::report {

// Markup. Text becomes markup only by being escaped, so users' words cannot reach a page in any other way.
class Html {
 public:
  Html() = default;
  Html(std::string_view text);                                     // NOLINT(google-explicit-constructor)
  Html(const std::string& text) : Html(std::string_view(text)) {}  // NOLINT(google-explicit-constructor)
  Html(const char* text) : Html(std::string_view(text)) {}         // NOLINT(google-explicit-constructor)
  // For what phic itself has written as markup.
  static Html trusted(std::string markup);

  const std::string& markup() const { return markup_; }
  bool empty() const { return markup_.empty(); }
  Html& operator+=(const Html& more);
  friend Html operator+(Html first, const Html& second) { return first += second; }

 private:
  std::string markup_;
};

struct Attribute {
  std::string_view name;
  std::string value;
};

Html element(std::string_view tag, const Html& content, const std::vector<Attribute>& attributes = {});
// The same, with a class.
Html styled(std::string_view tag, std::string_view style, const Html& content);

Html table_row(const std::vector<Html>& cells, std::string_view cell_tag = "td");
Html table(const std::vector<Html>& headings, const Html& rows, std::string_view style = "");
// The first row holds the headings.
Html text_table(const std::vector<std::vector<std::string>>& rows);

Html png_image(std::string_view bytes, const std::string& description);

}  // namespace phic::pictures::report
