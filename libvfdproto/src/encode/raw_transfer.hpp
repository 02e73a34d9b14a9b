#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

struct BusWord {
  std::size_t bus;
  Word word;
};

/// Exactly the bytes or bits of `transfer`, on the bus that it names.
BusWord word_for(const BoardModel& board, const Transfer& transfer);

/// A chip's busy times are typical, and a slow oscillator takes nearly half as long again. Whole
/// microseconds keep the edges on a coarse grid.
inline Time wait_after(const Word& word, Time busy) {
  return std::max<Time>(word.pause, std::chrono::ceil<std::chrono::microseconds>(busy * 3 / 2));
}

}  // namespace vfdproto
