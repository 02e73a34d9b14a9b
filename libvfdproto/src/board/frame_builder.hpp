#pragma once

#include "board/board_state.hpp"

namespace vfdproto {

/// Fills in all of `frame` but its time, from the chips' state and the panel's picture. Where
/// only a blanking pin could tell `on` and `duty`, they are left unknown.
void build_frame(const BoardModel& board, const BoardState& state, const Picture& picture,
                 Frame& frame);

/// Sets `on` and `duty` as a blanking pin shows them, and the step of an analog dimmer.
void set_lighting(const BoardModel& board, double duty, Frame& frame);

/// The analog dimmer that drives the board's blanking pin, if one does.
const AnalogDimming* analog_dimming_of(const BoardModel& board);

/// The lamps that a frame's `segments` and `icons` light.
Picture picture_of(const Panel& panel, const Frame& frame);

}  // namespace vfdproto
