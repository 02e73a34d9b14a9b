#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

struct BusWord {
  std::size_t bus;
  Word word;
};

/// Exactly the bytes or bits of `transfer`, on the bus that it names.
BusWord word_for(const BoardModel& board, const Transfer& transfer);

}  // namespace vfdproto
