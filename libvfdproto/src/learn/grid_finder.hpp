// Finds the outputs that a host scans. A grid comes on once a scan, for one step, whatever the
// picture; a segment line follows the picture.
#pragma once

#include "panel/panel.hpp"

namespace vfdproto {

struct ScannedGrids {
  ActiveOutputs grids;  ///< In scan order; empty if the display is static.
  /// Pairs of cells: a grid, and an output that would have served as well.
  std::vector<std::pair<std::size_t, std::size_t>> twins;
  std::vector<Cell> blank_word;  ///< The outputs that light nothing, if the host dims with them.
};

class GridFinder {
 public:
  void add(Time time, std::span<const Cell> cells);
  [[nodiscard]] ScannedGrids find() const;

  struct State {
    Time time;
    std::vector<Cell> cells;
  };

 private:
  std::vector<State> states_;
};

}  // namespace vfdproto
