#pragma once

#include <array>
#include <optional>
#include <vector>

#include "compiler/capture/line_finder.hpp"
#include "compiler/capture/line_stream.hpp"
#include "compiler/capture/vcd_header.hpp"

namespace phic::capture {

// Reads what follows a VCD file's declarations. A malformed token throws a UsageError.
class alignas(limits::cache_line_bytes) VcdValues : public LineStream {
 public:
  // There is a source for each of the design's lines.
  VcdValues(VcdTokenizer& tokens, const VcdHeader& header, const Design& design,
            std::vector<LineSource> sources);

  void read(std::vector<LineInterval>& intervals) override;
  // Once everything is read: whether the file stops short.
  bool cut_off() const { return cut_off_; }

 private:
  // One probe of each line. Those after the first only have to agree with it.
  struct alignas(limits::cache_line_bytes) ProbeSet {
    Word lines = 0;
    Word high = 0;
    Word unknown = 0;
  };

  struct ProbedBit {
    std::string code;
    std::size_t place = 0;
    std::size_t probe_set = 0;
    Word line = 0;
    bool inverted = false;
  };

  void add_probes(const Line& line, const LineSource& source);
  void take(std::string_view token, std::vector<LineInterval>& intervals);
  void take_time(std::string_view token, std::vector<LineInterval>& intervals);
  void take_value(std::string_view bits, std::string_view code);
  void take_vector(std::string_view bits);
  void take_keyword(std::string_view keyword);
  bool take_last_word(std::string_view word, std::vector<LineInterval>& intervals);
  void require_agreement(Ticks time) const;
  void finish(std::vector<LineInterval>& intervals);

  VcdTokenizer& tokens_;
  VcdHeader header_;
  const Design& design_;
  std::vector<LineSource> sources_;
  std::array<std::vector<ProbedBit>, 256> probed_bits_;  // by the first character of their code
  std::vector<ProbeSet> probe_sets_;
  std::string vector_bits_;

  std::optional<Ticks> now_;
  std::optional<LineInterval> open_;     // it lasts at least until now
  std::optional<Ticks> limit_noted_at_;  // $dumplimit ends a file with a comment that says so
  bool recording_ = true;
  bool in_block_ = false;
  bool after_time_ = false;
  bool awaits_code_ = false;  // of a vector, at the end of the file
  bool cut_off_ = false;
  bool finished_ = false;
};

}  // namespace phic::capture
