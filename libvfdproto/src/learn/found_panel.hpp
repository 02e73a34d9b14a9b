#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

/// A panel that was worked out from a capture.
struct FoundPanel {
  std::optional<Json> section;  ///< For a board file. Empty for the chip's usual panel.
  ChipOptions options;          ///< Those that choose a usual panel.
  std::string board_name;       ///< If it is a built-in board's.
  Names texts;                  ///< What it makes of the capture.
  double odds = 0;              ///< The logarithm of how much likelier those are than noise.
  bool reads = false;           ///< They are evidence enough that this is a display.
  Names doubts;
};

}  // namespace vfdproto
