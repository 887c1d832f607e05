#pragma once

#include <string>
#include <vector>

#include "dsl/importers/lsst/line.hpp"

namespace phic::lsst {

// Lays out lines of phi: indentation, blank lines, and the comments of neighbouring lines in one column.
class PhiText {
 public:
  void add(std::string code, const Comments& comments = {});
  // Lines of their own, all of them.
  void add(const Comments& comments);
  void blank_line();
  // "head {" and "}".
  void open(const std::string& head, const Comments& comments = {});
  void close();

  std::string text() const;

 private:
  struct Row {
    std::size_t depth = 0;
    std::string code;
    std::string comment;

    bool blank() const { return code.empty() && comment.empty(); }
  };

  std::vector<Row> rows_;
  std::size_t depth_ = 0;
};

}  // namespace phic::lsst
