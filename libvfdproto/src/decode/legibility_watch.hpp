#pragma once

#include <set>

#include "board/board_model.hpp"

namespace vfdproto {

/// Any word is valid for a shift register, so only the panel can show a wrong bit order: its shapes
/// are no characters as sent, and all are with the bits reversed.
class LegibilityWatch {
 public:
  explicit LegibilityWatch(const BoardModel& board);

  void add(Time time, std::span<const Cell> cells) {
    if (words_left_ > 0) weigh(time, cells);
  }
  void report(Diagnostics& diagnostics) const;

 private:
  struct Order {
    std::vector<std::size_t> source;  ///< For each cell, the one whose bit it would get.
    std::set<std::string> legible, illegible;
  };

  void weigh(Time time, std::span<const Cell> cells);

  const BoardModel& board_;
  std::vector<Order> orders_;  ///< As sent; each byte reversed; each word reversed.
  std::size_t words_left_ = 0;
  std::optional<Time> first_;
};

}  // namespace vfdproto
