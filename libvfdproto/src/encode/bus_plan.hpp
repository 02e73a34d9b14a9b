// Which buses of a board can be sent to at the same time, and which must be.
#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

struct BusPlan {
  explicit BusPlan(const BoardModel& board);

  /// For each bus, the first of its gang. The buses of a gang have a data line each, but a latch or
  /// a clock in common that makes each of them take a word whenever one does.
  std::vector<std::size_t> gang;
  /// For each bus, the first of its lane. Buses in different lanes have no line in common.
  std::vector<std::size_t> lane;

  [[nodiscard]] bool is_ganged(std::size_t bus) const {
    return std::count(gang.begin(), gang.end(), gang[bus]) > 1;
  }
};

/// Throws if some bus would take another's word for its own.
void check_shared_lines(const BoardModel& board, const BusPlan& plan);

}  // namespace vfdproto
