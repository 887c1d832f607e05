#pragma once

#include <array>
#include <vector>

#include "compiler/checks/window_check.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/graph.hpp"

namespace phic::capture {

// Compresses a recording as it comes, by content-defined chunking, so that the checks meet the same nodes
// again and again. A chunk ends where a rolling hash of the last four steps is small. If that holds for
// the steps `b c d e`, a repeating waveform is cut like this, wherever the recording starts:
//
//   x a b c d e | f a b c d e | f a b c d e | f ...
//
// The second and third chunks are one node, so the checks can reuse their result. Chunks are grouped into
// larger chunks in the same way.
class Chunker {
 public:
  Chunker(const Design& design, checks::WindowCheck& check) : design_(design), check_(check) {}

  void add(Levels before, Levels levels, Ticks ticks);
  // Plays all that is still held back.
  void flush();

 private:
  struct Part {
    const Node* node = nullptr;
    std::size_t hash = 0;  // of its content, since addresses differ from run to run
  };

  struct Step {
    Levels levels;
    PinMask changed = 0;
    Part part;
  };

  struct Chunk {
    std::vector<const Node*> parts;
    const Node* node = nullptr;
  };

  struct OpenChunk {
    std::vector<const Node*> parts;
    std::size_t hash = 0;
    std::size_t rolling = 0;  // of the last few parts
  };

  const Node* step_node(Levels levels, PinMask changed, Ticks ticks);
  void push(std::size_t depth, const Part& part);
  void close(std::size_t depth);
  void limit_memory();

  const Design& design_;
  checks::WindowCheck& check_;
  Graph graph_;
  std::size_t graph_bytes_ = 0;
  // By hash. Asking the graph every time would take most of a check's time.
  std::vector<Step> recent_steps_ = std::vector<Step>(limits::chunk_cache_slots);
  std::vector<Chunk> recent_chunks_ = std::vector<Chunk>(limits::chunk_cache_slots);
  std::array<OpenChunk, 3> open_chunks_;
  std::size_t steps_ = 0;
};

}  // namespace phic::capture
