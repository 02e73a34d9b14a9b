#pragma once

#include "capture/writers.hpp"

namespace vfdproto {

/// With no `choices`, all channels in the file's order.
void convert(EdgeSource& source, const std::vector<ChannelChoice>& choices, CaptureFormat format,
             Output& out, Diagnostics& diagnostics);

}  // namespace vfdproto
