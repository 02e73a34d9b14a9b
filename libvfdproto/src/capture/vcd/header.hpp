#pragma once

#include <map>

#include "capture/edge.hpp"

namespace vfdproto {

/// One VCD identifier, however many names it is declared under.
struct VcdSignal {
  struct Tap {
    std::size_t bit;  ///< From the right of a vector's value.
    ChannelMask channel;
  };
  std::vector<Tap> taps;
};

struct VcdHeader {
  CaptureInfo info;
  std::map<std::string, VcdSignal, std::less<>> signals;
  /// A tick lasts `tick_ns` / `ticks_per_ns` nanoseconds.
  std::uint64_t tick_ns = 1;
  std::uint64_t ticks_per_ns = 1;
};

/// Consumes the declarations, up to and with "$enddefinitions".
VcdHeader read_vcd_header(Input& input, const ReadOptions& options);

}  // namespace vfdproto
