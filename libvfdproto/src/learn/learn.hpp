#pragma once

#include "learn/wiring.hpp"

namespace vfdproto {

/// "1.2s=12.34".
Reading parse_reading(std::string_view text);
/// A reading a line, as TIME=TEXT or as two CSV cells. `input` has been through as_text().
std::vector<Reading> read_readings(Input input);

struct LearnedBoard {
  Json board;
  Names doubts;  ///< What is open; also in the board's "notes". Empty if one wiring fits.
};

LearnedBoard learn(DecodeJob& job, const std::vector<Reading>& readings);

}  // namespace vfdproto
