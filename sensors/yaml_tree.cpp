#include "sensors/yaml_tree.hpp"

#include <set>
#include <sstream>

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "dsl/diagnostic.hpp"
#include "sensors/limits.hpp"
#include "sensors/yaml_fields.hpp"
#include "sensors/yaml_text.hpp"

namespace phic {
namespace {

std::size_t offset_of(const YAML::Mark& mark) { return static_cast<std::size_t>(std::max(mark.pos, 0)); }

// yaml-cpp's own tree accepts duplicate keys, shares aliased nodes and knows no ends, so we build ours.
class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(const YamlText& text) : text_(text) { root_.span = text.span(0, 0); }

  YamlNode take_root() { return std::move(root_); }

  [[noreturn]] void explain(const YAML::Exception& fault) const {
    const std::size_t at = offset_of(fault.mark);
    if (const auto quote = text_.find_unclosed_quote(at)) refuse_unclosed_quote(*quote);
    const bool in_braces = fault.msg == YAML::ErrorMsg::END_OF_MAP_FLOW;
    if ((in_braces || fault.msg == YAML::ErrorMsg::END_OF_SEQ_FLOW) && !open_.empty()) {
      refuse(open_.back().opening, in_braces ? "this '{' is not closed" : "this '[' is not closed",
             "close it, and put a comma between its items");
    }
    if (fault.msg == YAML::ErrorMsg::UNKNOWN_ANCHOR) refuse_alias(fault.mark);
    refuse(text_.rest_of_line(at), "this is not valid YAML: " + fault.msg,
           text_.is_indented_with_tabs()
               ? "the file indents with tabs, which count as 8 columns: use spaces"
               : "check the indentation, and put text in quotes if it holds ': ' or starts with a symbol");
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (started_) {
      refuse(text_.rest_of_line(offset_of(mark)), "a second YAML document starts here",
             "a file describes one part: check the indentation, or remove the '---'");
    }
    started_ = true;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    refuse_extras(mark, "", anchor);
    add({.span = text_.span(offset_of(mark), offset_of(mark))});
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t /*anchor*/) override { refuse_alias(mark); }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    refuse_extras(mark, tag, anchor);
    add({.kind = YamlNode::Kind::text, .span = scalar_span(offset_of(mark), value), .text = value});
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    refuse_extras(mark, tag, anchor);
    open(mark, YamlNode::Kind::list);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    refuse_extras(mark, tag, anchor);
    open(mark, YamlNode::Kind::map);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YamlNode node;
    Span opening;
    std::set<std::string> keys;
  };

  [[noreturn]] void refuse_unclosed_quote(std::size_t at) const {
    refuse(text_.rest_of_line(at), "this quote is not closed on its line",
           "close it; text of several lines goes after '>-'");
  }

  [[noreturn]] void refuse_alias(const YAML::Mark& mark) const {
    refuse(text_.rest_of_line(offset_of(mark)), "YAML anchors and aliases are not allowed",
           "write the value out; text that starts with '&' or '*' needs quotes");
  }

  void refuse_extras(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) const {
    if (anchor != YAML::NullAnchor) refuse_alias(mark);
    // yaml-cpp gives untagged values "?", or "!" if they are quoted.
    if (tag.size() > 1) refuse(text_.rest_of_line(offset_of(mark)), "YAML tags are not allowed");
  }

  Span scalar_span(std::size_t begin, const std::string& value) const {
    const std::string_view rest = std::string_view(text_.text()).substr(std::min(begin, text_.text().size()));
    if (rest.starts_with('"') || rest.starts_with('\'')) {
      const std::optional<std::size_t> end = text_.end_of_quoted(begin);
      if (!end) refuse_unclosed_quote(begin);
      return text_.span(begin, *end);
    }
    return rest.starts_with(value) ? text_.span(begin, begin + value.size()) : text_.rest_of_line(begin);
  }

  void open(const YAML::Mark& mark, YamlNode::Kind kind) {
    const Span opening = text_.span(offset_of(mark), offset_of(mark) + 1);
    if (open_.size() == limits::yaml_nesting) {
      refuse(opening, fmt::format("lists and maps may nest at most {} deep", limits::yaml_nesting));
    }
    open_.push_back({.node = {.kind = kind, .span = opening}, .opening = opening});
  }

  void close() {
    YamlNode node = std::move(open_.back().node);
    open_.pop_back();
    if (!node.keys.empty()) node.span = node.keys.front().span;
    add(std::move(node));
  }

  void add(YamlNode node) {
    if (open_.empty()) {
      root_ = std::move(node);
      return;
    }
    YamlNode& parent = open_.back().node;
    if (parent.kind == YamlNode::Kind::map && parent.keys.size() == parent.items.size()) {
      add_key(std::move(node));
      return;
    }
    if (parent.kind == YamlNode::Kind::map && node.kind != YamlNode::Kind::text) {
      node.span = parent.keys.back().span;
    }
    parent.items.push_back(std::move(node));
  }

  void add_key(YamlNode key) {
    if (key.kind != YamlNode::Kind::text) refuse(key.span, "a key must be text");
    if (!open_.back().keys.insert(key.text).second) {
      refuse(key.span, fmt::format("the key {} is given twice", in_quotes(key.text)), "remove or rename one");
    }
    open_.back().node.keys.push_back(std::move(key));
  }

  const YamlText& text_;
  std::vector<Open> open_;
  YamlNode root_;
  bool started_ = false;
};

}  // namespace

YamlNode parse_yaml(const Sources& sources, FileId file) {
  const YamlText text(sources, file);
  TreeBuilder builder(text);
  std::istringstream stream(text.text());
  try {
    YAML::Parser parser(stream);
    // Only twice: the builder refuses a second document, and yaml-cpp finds no end of them after a stray ','.
    if (parser.HandleNextDocument(builder)) parser.HandleNextDocument(builder);
  } catch (const YAML::Exception& fault) {
    builder.explain(fault);
  }
  return builder.take_root();
}

void refuse(Span span, const std::string& message, const std::string& help) {
  throw DesignError("sensor-file", span, message, help);
}

}  // namespace phic
