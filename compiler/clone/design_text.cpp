#include "compiler/clone/design_text.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

namespace phic::clone {
namespace {

class DesignWriter {
 public:
  DesignWriter(const Design& board, const std::vector<Piece>& pieces, std::set<std::string> taken)
      : board_(board), pieces_(pieces), taken_(std::move(taken)), uses_(pieces.size()) {}

  std::string write(std::optional<std::size_t> startup, std::size_t cycle) {
    if (startup) ++uses_[*startup].plays;
    ++uses_[cycle].plays;
    survey();
    choose_unit();
    name_pieces();
    std::string text = pixel_ > 1 ? fmt::format("unit {} = {} tick;\n", unit_, pixel_) : "";
    for (const bool charts : {true, false}) {
      for (std::size_t index = 0; index < pieces_.size(); ++index) {
        if (!uses_[index].name.empty() && (pieces_[index].kind == Piece::Kind::chart) == charts)
          text += "\n" + definition(index);
      }
    }
    if (startup) text += fmt::format("\nstartup {{\n{}}}\n", statements(*startup, "  ", false));
    return text + fmt::format("\nmode {} {{\n{}}}\n", unused_name("recorded", taken_),
                              statements(cycle, "  ", false));
  }

 private:
  using Settings = std::set<std::pair<PinId, Level>>;

  struct Use {
    double plays = 0;
    bool is_loop_body = false;
    bool is_lane = false;
    bool is_slow = false;
    Settings settings;
    std::string name;
  };

  void survey() {
    for (std::size_t index = pieces_.size(); index-- > 0;) {
      const Piece& piece = pieces_[index];
      for (const std::size_t child : uses_[index].plays > 0 ? piece.children : std::vector<std::size_t>{}) {
        Use& use = uses_[child];
        use.plays += uses_[index].plays * static_cast<double>(piece.times);
        use.is_loop_body = use.is_loop_body || piece.kind == Piece::Kind::repeat;
        use.is_lane = use.is_lane || piece.kind == Piece::Kind::together;
        use.is_slow = use.is_slow || uses_[index].is_slow ||
                      (piece.kind == Piece::Kind::together && child == piece.children.front());
      }
    }
    for (std::size_t index = 0; index < pieces_.size(); ++index) {
      Settings& settings = uses_[index].settings;
      for (const auto& [pin, row] : pieces_[index].rows) {
        for (std::size_t entry = 1; entry < row.size(); ++entry) settings.emplace(pin, row[entry].second);
      }
      for (const std::size_t child : pieces_[index].children)
        settings.insert(uses_[child].settings.begin(), uses_[child].settings.end());
    }
  }

  void choose_unit() {
    double most = 0;
    for (std::size_t index = 0; index < pieces_.size(); ++index) {
      if (!uses_[index].is_loop_body || pieces_[index].kind != Piece::Kind::chart ||
          uses_[index].plays <= most)
        continue;
      most = uses_[index].plays;
      pixel_ = pieces_[index].ticks;
      pixel_piece_ = index;
    }
    unit_ = unused_name("px", taken_);
  }

  // Empty for a piece that is written where it plays.
  std::string kind_name(std::size_t index) const {
    const Piece& piece = pieces_[index];
    const Use& use = uses_[index];
    if (use.plays == 0) return "";
    if (piece.kind == Piece::Kind::together) return "line";
    if (piece.kind == Piece::Kind::list) return use.is_lane ? "scan" : "";
    if (piece.rows.empty()) return "";
    if (use.is_slow || !use.is_loop_body) return use.is_slow ? "shift" : "part";
    if (index == pixel_piece_) return "pixel";
    const bool moves_less = std::ranges::includes(uses_[pixel_piece_].settings, use.settings) &&
                            use.settings.size() + 1 < uses_[pixel_piece_].settings.size();
    return moves_less ? "pause" : piece.ticks <= 2 * pixel_ ? "pixel" : "shift";
  }

  // The one that plays most has the plain name. The others are named after a level that only they reach.
  void name_pieces() {
    std::vector<std::size_t> order(pieces_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t index) { return uses_[index].plays; });
    std::map<std::string, std::size_t> firsts;
    for (const std::size_t index : order) {
      std::string name = kind_name(index);
      if (name.empty()) continue;
      const Settings& usual = uses_[firsts.try_emplace(name, index).first->second].settings;
      const Settings& own = uses_[index].settings;
      const auto extra = std::ranges::find_if(own, [&](const auto& each) { return !usual.contains(each); });
      if (extra != own.end()) {
        const Pin& pin = board_.pins[extra->first];
        name += "_" + (extra->second > 1 ? pin.levels[extra->second].name : pin.name);
      }
      uses_[index].name = unused_name(name, taken_);
    }
  }

  std::string time(Ticks ticks) const {
    return pixel_ > 1 && ticks % pixel_ == 0 ? fmt::format("{} {}", ticks / pixel_, unit_)
                                             : fmt::format("{} tick", ticks);
  }

  std::string entries(PinId pin, const Piece::Row& row) const {
    constexpr std::size_t entries_in_a_line = 6;
    std::string text;
    for (std::size_t index = 0; index < row.size(); ++index) {
      if (index > 0) text += index % entries_in_a_line == 0 ? ",\n    " : ", ";
      text += board_.pins[pin].levels[row[index].second].name +
              (index > 0 ? " at " + time(row[index].first) : "");
    }
    return text;
  }

  // Pins that do the same share a row.
  std::string rows(const Piece& chart) const {
    std::vector<std::pair<std::string, std::vector<std::string>>> shared;
    for (const auto& [pin, row] : chart.rows) {
      const std::string text = entries(pin, row);
      auto same = std::ranges::find(shared, text, [](const auto& each) { return each.first; });
      if (same == shared.end()) same = shared.insert(same, {text, {}});
      same->second.push_back(board_.pins[pin].name);
    }
    std::string text;
    for (const auto& [levels, pins] : shared)
      text += fmt::format("  {}: {};\n", fmt::join(pins, ", "), levels);
    return text;
  }

  std::string definition(std::size_t index) const {
    const Piece& piece = pieces_[index];
    const bool is_chart = piece.kind == Piece::Kind::chart;
    return fmt::format("{} {} for {} {{\n{}}}\n", is_chart ? "chart" : "sequence", uses_[index].name,
                       time(piece.ticks), is_chart ? rows(piece) : statements(index, "  ", true));
  }

  std::string statements(std::size_t index, const std::string& indent, bool opens_it) const {
    const Piece& piece = pieces_[index];
    if (!opens_it && !uses_[index].name.empty()) return indent + uses_[index].name + ";\n";
    if (piece.kind == Piece::Kind::chart) return fmt::format("{}hold {};\n", indent, time(piece.ticks));
    const bool is_list = piece.kind == Piece::Kind::list;
    std::string inner;
    for (const std::size_t child : piece.children)
      inner += statements(child, is_list ? indent : indent + "  ", false);
    if (is_list) return inner;
    const std::string head =
        piece.kind == Piece::Kind::together ? "together" : fmt::format("repeat {}", piece.times);
    if (std::ranges::count(inner, '\n') > 1) return fmt::format("{0}{1} {{\n{2}{0}}}\n", indent, head, inner);
    return fmt::format("{}{} {{ {} }}\n", indent, head,
                       inner.substr(indent.size() + 2, inner.size() - indent.size() - 3));
  }

  const Design& board_;
  const std::vector<Piece>& pieces_;
  std::set<std::string> taken_;
  std::vector<Use> uses_;
  Ticks pixel_ = 1;
  std::size_t pixel_piece_ = 0;
  std::string unit_;
};

}  // namespace

std::string unused_name(const std::string& name, std::set<std::string>& taken) {
  std::string free = name;
  for (int number = 2; !taken.insert(free).second; ++number) free = fmt::format("{}_{}", name, number);
  return free;
}

std::string design_text(const Design& board, const std::vector<Piece>& pieces,
                        std::optional<std::size_t> startup, std::size_t cycle, std::set<std::string> taken) {
  return DesignWriter(board, pieces, std::move(taken)).write(startup, cycle);
}

}  // namespace phic::clone
