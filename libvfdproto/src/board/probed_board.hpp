// Which channel of a capture is which pin of a board.
#pragma once

#include "board/board_model.hpp"
#include "capture/edge.hpp"

namespace vfdproto {

using PinNames = std::map<std::string, std::string>;

struct ProbedBoard {
  BoardPtr board;                               ///< With any option that a latch channel decides.
  std::vector<BusPins> pins;                    ///< For each bus.
  std::vector<std::size_t> lamp_channels = {};  ///< For each of the panel's channels.

  /// A role that a bus needs and has no channel for, as --pins would name it.
  [[nodiscard]] std::optional<std::string> missing_role() const;
  /// True if the bus's blanking pin is captured and acts on the panel.
  [[nodiscard]] bool sees_blanking(std::size_t bus) const;
  /// True if some blanking pin acts on the panel, and is not captured.
  [[nodiscard]] bool misses_blanking() const;
};

/// The user's `pins` come first, then the board's, then channels with conventional names.
/// Throws if a named channel does not exist. Roles may be left without one.
ProbedBoard match_pins(BoardPtr board, const CaptureInfo& info, const PinNames& pins);
/// Throws if a role is missing.
void require_pins(const ProbedBoard& probed, const CaptureInfo& info);

/// Every channel name that match_pins() could ask for. `board` may be null.
Names wanted_channels(const BoardModel* board, const PinNames& pins);
/// A name that finds this channel again.
std::string channel_reference(const CaptureInfo& info, const Pin& pin);
/// The channel that the encoder writes for a pin that the board does not name.
std::string usual_channel_name(const BoardModel& board, const Bus& bus, Role role);

}  // namespace vfdproto
