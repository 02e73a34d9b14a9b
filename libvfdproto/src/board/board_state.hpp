#pragma once

#include "board/board_model.hpp"
#include "chip/engine.hpp"

namespace vfdproto {

/// What every chip of a board holds.
struct BoardState {
  explicit BoardState(const BoardModel& board);
  // Each chip's cells point into `cells`.
  BoardState(const BoardState&) = delete;
  BoardState& operator=(const BoardState&) = delete;

  Chain chain_of(const Bus& bus);

  std::vector<Cell> cells;
  std::vector<ChipState> chips;
};

/// A board's chips at work: their state, and a reader and an engine for each bus.
struct ChipSimulation {
  /// `setup` has all but each bus's own facts. Without `pins`, no edges can be fed.
  ChipSimulation(const BoardModel& board, const std::vector<BusPins>& pins, ReaderSetup setup,
                 Diagnostics& diagnostics);

  void update_cells();

  BoardState state;
  std::vector<std::unique_ptr<LinkReader>> readers;
  std::vector<std::unique_ptr<Engine>> engines;
};

bool has_settings(const BoardModel& board);

}  // namespace vfdproto
