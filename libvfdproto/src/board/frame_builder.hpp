// Gives a snapshot its names.
#pragma once

#include "board/snapshot.hpp"

namespace vfdproto {

/// Where only a blanking pin could tell `on` and `duty`, and none did, they are unknown.
Frame frame_of(const BoardModel& board, const Snapshot& snapshot);

/// True if the board has latched outputs, and each that has a pin has been seen.
bool knows_outputs(const BoardModel& board, std::span<const Cell> cells);

/// The analog dimmer that drives the board's blanking pin, if one does.
const AnalogDimming* analog_dimming_of(const BoardModel& board);

}  // namespace vfdproto
