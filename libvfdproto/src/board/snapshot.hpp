#pragma once

#include "board/board_state.hpp"

namespace vfdproto {

/// One state of a display, as bits. A Frame is the same with names.
struct Snapshot {
  Time time{0};
  Picture lamps;
  std::vector<Cell> cells;
  std::vector<ChipContents> chips;
  std::optional<double> duty;  ///< As a blanking pin shows it.
  Field<double> refresh_hz;
  std::vector<double> levels;  ///< For each digit, where the host scans.
  ScanAxis axis = ScanAxis::digits;

  /// Copies what the chips hold.
  void take(const BoardState& state) {
    cells = state.cells;
    chips.assign(state.chips.begin(), state.chips.end());
  }

  bool operator==(const Snapshot&) const = default;
};

}  // namespace vfdproto
