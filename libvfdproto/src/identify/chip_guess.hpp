// Scores a chip on some lines: its link says how well they fit, and its words add to that.
#pragma once

#include "identify/identify.hpp"

namespace vfdproto {

struct ChipGuess {
  BoardPtr board;
  Names chips;
  bool may_repeat = false;  ///< Cascades of it are to be tried too.

  [[nodiscard]] const Chip& chip() const { return board->chips[0].chip; }
  [[nodiscard]] const Bus& bus() const { return board->buses[0]; }
};

/// For a link that carries bytes, and for one that carries bits.
std::optional<RankedChip> match_commands(const ChipGuess& guess, const LineGuess& lines,
                                         const LinkFit& fit);
RankedChip match_words(const ChipGuess& guess, const LineGuess& lines, const LinkFit& fit);

}  // namespace vfdproto
