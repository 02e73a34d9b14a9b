#pragma once

#include "board/lamp_wiring.hpp"

namespace vfdproto {

/// Reads the "dots" of a panel that has no lamps yet, and adds one for each dot. Leaves the fonts
/// for the caller.
DotField read_dot_field(const Json& section, LampWiring& wiring);

}  // namespace vfdproto
