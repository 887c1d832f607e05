#include "cli/terminal.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <fmt/core.h>
#include <unistd.h>

#include "backends/printable.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

constexpr std::size_t wrap_column = 100;
constexpr std::chrono::milliseconds progress_delay{1000};
constexpr std::chrono::milliseconds progress_interval{100};

std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool on_terminal() { return isatty(STDERR_FILENO) == 1 && environment_value("TERM") != "dumb"; }

}  // namespace

void throw_write_error(std::string_view name) {
  if (errno == EPIPE) throw ClosedPipe();
  throw UsageError(
      fmt::format("cannot write {}: {}", name, errno == EISDIR ? "it is a folder" : std::strerror(errno)));
}

void print_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) throw_write_error("standard output");
}

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw_write_error("standard output");
}

void print_message(std::string_view text) { print_rendered(printable_lines(text)); }

void print_failure(std::string_view message) {
  print_rendered(use_colour() ? "phic: \x1b[1;31merror\x1b[0m: " : "phic: error: ");
  print_message(fmt::format("{}\n", message));
}

void print_rendered(std::string_view text) {
  std::fflush(stdout);  // keeps the two streams in order when they share a log
  std::fwrite(text.data(), 1, text.size(), stderr);
}

bool use_colour() { return on_terminal() && environment_value("NO_COLOR").empty(); }

std::string wrap_words(std::string_view paragraph, std::size_t indent) {
  std::string text;
  std::size_t column = indent;
  for (std::size_t begin = 0; begin < paragraph.size();) {
    const std::string_view word = paragraph.substr(begin, paragraph.find_first_of(" \n", begin) - begin);
    const std::size_t width = count_code_points(word);
    if (begin > 0 && column + 1 + width > wrap_column) {
      text += '\n' + std::string(indent, ' ');
      column = indent;
    } else if (begin > 0) {
      text += ' ';
      ++column;
    }
    text += word;
    column += width;
    begin += word.size() + 1;
  }
  return text;
}

ProgressLine::ProgressLine(std::string what)
    : what_(std::move(what)), due_(std::chrono::steady_clock::now() + progress_delay) {}

ProgressLine::~ProgressLine() {
  if (shown_) std::fputs("\r\x1b[K", stderr);
}

Progress ProgressLine::callback() {
  if (!on_terminal()) return [](double) {};
  return [this](double share) {
    const auto now = std::chrono::steady_clock::now();
    if (now < due_) return;
    due_ = now + progress_interval;
    shown_ = true;
    print_rendered(fmt::format("\r{} {:.0f} %\x1b[K", printable(what_), 100 * share));
  };
}

}  // namespace phic
