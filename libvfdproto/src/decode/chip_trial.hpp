// Tries a chip on the start of a capture, to see how well it explains it.
#pragma once

#include "board/board_state.hpp"

namespace vfdproto {

struct ChipTrial {
  struct Step {
    Bytes bytes;
    bool faulty;
    bool bad_reply;
    CommandEvidence evidence;
  };
  /// The whole transfers that had clocks, up to a bounded number.
  std::vector<Step> steps;
  Bytes ram;  ///< At the end.
  bool was_on = false;
};

/// For a board of one bus.
ChipTrial run_trial(const BoardModel& board, const BusPins& pins, std::span<const Edge> edges,
                    const ReaderSetup& setup = {});

/// From 0 to 1: how much of the trial is valid commands, as a datasheet would have them.
double command_plausibility(const ChipTrial& trial);

/// Valid commands are weak evidence, since nearly any byte is one. This asks for what a display
/// does: it is set up, written and switched on, or else it is refreshed over and over.
bool acts_like_display(const ChipTrial& trial);

}  // namespace vfdproto
