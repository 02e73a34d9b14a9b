#pragma once

#include "board/board_model.hpp"

namespace vfdproto {

/// Reads the "panel" of a board whose chips are in place.
Panel read_panel(const Json& section, const BoardModel& board);
/// A digit for each grid of the chips that scan their own RAM; empty if there are none.
std::optional<Json> usual_panel(const BoardModel& board);

}  // namespace vfdproto
