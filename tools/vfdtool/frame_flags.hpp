// Frames and transfers that are given on the command line.
#pragma once

#include "command.hpp"

namespace vfdtool {

Flags frame_flags();

Alignment alignment_of(const Arguments& arguments);
bool has_text_flag(const Arguments& arguments);
/// Throws if a flag gives a picture that a frames file would contradict.
void refuse_picture_flags(const Arguments& arguments);

/// Brightness, grids, keys and the like, with no picture.
Frame settings_from_flags(const Arguments& arguments);

std::vector<Frame> frames_from_flags(const Arguments& arguments, const Board& board);
std::vector<Transfer> transfers_from_flags(const Arguments& arguments);

}  // namespace vfdtool
