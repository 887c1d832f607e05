#include "sensors/edge_phrase.hpp"

#include <algorithm>
#include <utility>

#include "sensors/part_fields.hpp"

namespace phic {

EdgePhrase::EdgePhrase(const YamlNode& node, const Sensor& part, std::string expected)
    : node_(node), part_(part), expected_(std::move(expected)), words_(read_words(node)) {}

const YamlNode& EdgePhrase::word() {
  if (next_ == words_.size()) refuse(node_.span, expected_);
  return words_[next_++];
}

void EdgePhrase::expect(std::string_view text) {
  if (!accept(text)) refuse(node_.span, expected_);
}

bool EdgePhrase::accept(std::string_view text) {
  if (next_ == words_.size() || words_[next_].text != text) return false;
  ++next_;
  return true;
}

void EdgePhrase::expect_end() const {
  if (next_ != words_.size()) refuse(node_.span, expected_);
}

EdgeOf EdgePhrase::edge() {
  const YamlNode& pin = word();
  const YamlNode& direction = word();
  if (direction.text == "to") refuse(node_.span, expected_);
  // A datasheet's spelling of a pin may have a dot of its own.
  const std::size_t dot = part_.find_pin(pin.text) != nullptr ? std::string::npos : pin.text.rfind('.');
  const SensorPin& driven = read_driven_pin(part_of(pin, pin.text.substr(0, dot)), part_);
  return {driven.name, static_cast<Direction>(read_choice(direction, {"rises", "falls", "switches"}, "edge")),
          dot == std::string::npos ? "" : read_level(part_of(pin, pin.text.substr(dot + 1)), driven)};
}

EdgeOf EdgePhrase::edge_at_threshold() {
  EdgeOf found = edge();
  if (!accept("at")) return found;
  std::string text = word().text;
  while (next_ < words_.size() && words_[next_].text != "to" && words_[next_].text != "during")
    text += " " + word().text;
  found.at = read_threshold(part_of(node_, text), *part_.find_pin(found.pin));
  return found;
}

MeasuredTime EdgePhrase::interval() {
  MeasuredTime time{.from = edge_at_threshold()};
  expect("to");
  time.to = edge_at_threshold();
  imply_levels(time.from, time.to, part_);
  return time;
}

Threshold read_threshold(const YamlNode& node, const SensorPin& pin) {
  const std::string& text = read_text(node);
  if (text == "start") return Threshold::start();
  if (text == "end") return Threshold::end();
  if (text.ends_with('V')) {
    if (pin.ac_coupled) {
      refuse(node.span, pin.name + " sits on a bias, so a threshold on it cannot be in volts",
             "give a share of its swing, such as '50 %'");
    }
    return {Threshold::Kind::volts, read_quantity(node, dimension::voltage)};
  }
  if (!text.ends_with('%')) {
    refuse(node.span, in_quotes(text) + " is not a threshold",
           "write 'start', 'end', a share such as '90 %', or a voltage");
  }
  const double share = read_quantity(node, dimension::number);
  if (share <= 0 || share >= 1) {
    refuse(node.span, "a threshold lies between 0 % and 100 %", "for an edge's ends, write 'start' or 'end'");
  }
  return share == Threshold{}.value ? Threshold{} : Threshold{Threshold::Kind::swing, share};
}

void imply_levels(EdgeOf& from, EdgeOf& to, const Sensor& part) {
  if (std::ranges::count(part.find_pin(from.pin)->levels, "read") > 0) imply_level(from, to);
  if (std::ranges::count(part.find_pin(to.pin)->levels, "read") > 0) imply_level(to, from);
}

}  // namespace phic
