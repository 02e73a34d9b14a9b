// Frames and transfers that are given on the command line.
#pragma once

#include "command.hpp"
#include "panel/panel.hpp"
#include "vfdproto/encode.hpp"

namespace vfdtool {

Flags frame_flags();

Alignment alignment_of(const Arguments& arguments);
bool has_text_flag(const Arguments& arguments);
/// Throws if a flag gives a picture that a frames file would contradict.
void refuse_picture_flags(const Arguments& arguments);

/// Brightness, grids, keys and the like, with no picture.
Frame settings_from_flags(const Arguments& arguments);
/// `frame`, with the fields it lacks taken from `defaults`.
Frame with_defaults(Frame frame, const Frame& defaults);
std::vector<Frame> frames_from_flags(const Arguments& arguments, const Panel& panel);
std::vector<Transfer> transfers_from_flags(const Arguments& arguments);

}  // namespace vfdtool
