#include "dsl/importers/lsst/phi_text.hpp"

namespace phic::lsst {
namespace {

std::string phi_comment(const std::string& comment) {
  return comment.empty() ? "" : "//" + comment.substr(1);
}

}  // namespace

void PhiText::add(std::string code, const Comments& comments) {
  add(Comments{comments.above});
  rows_.push_back({depth_, std::move(code), phi_comment(comments.beside)});
}

void PhiText::add(const Comments& comments) {
  Comments own_lines;
  own_lines.absorb(comments);
  for (const std::string& comment : own_lines.above) {
    if (comment.empty()) {
      blank_line();
    } else {
      rows_.push_back({depth_, "", phi_comment(comment)});
    }
  }
}

void PhiText::blank_line() {
  if (!rows_.empty() && !rows_.back().blank() && !rows_.back().code.ends_with('{')) rows_.emplace_back();
}

void PhiText::open(const std::string& head, const Comments& comments) {
  add(head + " {", comments);
  ++depth_;
}

void PhiText::close() {
  if (rows_.back().blank()) rows_.pop_back();
  --depth_;
  add("}");
}

std::string PhiText::text() const {
  std::string text;
  for (auto first = rows_.begin(); first != rows_.end();) {
    const auto last = std::find_if(first + 1, rows_.end(), [&](const Row& row) {
      return row.depth != first->depth || row.blank() || first->blank();
    });
    std::size_t width = 0;
    for (auto row = first; row != last; ++row) {
      if (!row->comment.empty()) width = std::max(width, row->code.size());
    }
    for (; first != last; ++first) {
      if (!first->blank()) text += std::string(2 * first->depth, ' ') + first->code;
      if (!first->code.empty() && !first->comment.empty()) text.append(width + 2 - first->code.size(), ' ');
      text += first->comment + '\n';
    }
  }
  if (text.ends_with("\n\n")) text.pop_back();
  return text;
}

}  // namespace phic::lsst
