// Tries a chip on the start of a capture, to see how well it explains it.
#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

struct ChipTrial {
  struct Step {
    Bytes bytes;
    bool faulty;
    bool bad_reply;
  };
  /// The whole transfers that had clocks, up to a bounded number.
  std::vector<Step> steps;
  Bytes ram;  ///< At the end.
};

/// For a board of one bus.
ChipTrial run_trial(const BoardModel& board, const BusPins& pins, std::span<const Edge> edges,
                    const ReaderSetup& setup = {});

/// The share of a command-byte chip's steps that are valid, with ignored bits left at zero as
/// every datasheet asks. Others count for part, or for nothing.
double command_plausibility(const Chip& chip, const ChipTrial& trial);

}  // namespace vfdproto
