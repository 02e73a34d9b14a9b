// Finds the outputs that a host scans. Grids are never on together, and each comes on again and
// again whatever the picture; a segment line follows the picture.
#pragma once

#include "panel/panel.hpp"

namespace vfdproto {

struct ScannedGrids {
  ActiveOutputs grids;  ///< In the order of their cells; empty if the display is static.
  std::vector<std::size_t> scan_order;  ///< Places in `grids`.
  /// Pairs of cells: a grid, and an output that would have served as well.
  std::vector<std::pair<std::size_t, std::size_t>> twins;
  Time period{0};
};

class GridFinder {
 public:
  void add(Time time, std::span<const Cell> cells);
  /// Among the cells from `first` to before `end`.
  [[nodiscard]] ScannedGrids find(std::size_t first, std::size_t end) const;
  /// For each cell: under `grid`, it was at `level` for at least this share of the longest state.
  [[nodiscard]] std::vector<bool> driven_under(const ActiveOutput& grid, Cell level,
                                               double least_share) const;

  struct State {
    Time time;
    Time length;
    std::vector<Cell> cells;
  };

 private:
  std::vector<State> states_;
};

}  // namespace vfdproto
