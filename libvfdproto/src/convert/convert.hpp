#pragma once

#include "capture/writers.hpp"

namespace vfdproto {

struct ChannelChoice {
  std::string source;  ///< As --pins would name it; "!" inverts.
  std::string name;    ///< Empty to keep its own.
};

/// With no `choices`, all channels in the file's order.
void convert(EdgeSource& source, const std::vector<ChannelChoice>& choices, CaptureFormat format,
             Output& out, Diagnostics& diagnostics);

}  // namespace vfdproto
