// Finds a board's outputs, keys and ports by the names that users write.
#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

/// What a chip has of some kind: its outputs, its keys, its LEDs.
using NamesOf = std::function<Names(const Chip&)>;

struct FoundName {
  std::size_t chip;
  std::string name;   ///< In the chip's own spelling, without a prefix.
  std::size_t index;  ///< Among the chip's own of that kind.
};

/// Resolves "u2.OUT1", or "OUT1" if only one chip has it. `kind` is for the error: "output".
/// `also` are further choices to offer there.
FoundName find_named(const BoardModel& board, std::string_view text, const NamesOf& names_of,
                     std::string_view kind, const Names& also = {});

Names outputs_of(const Chip& chip);
Names keys_of(const Chip& chip);

}  // namespace vfdproto
