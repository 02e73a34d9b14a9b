// Volts to levels.
#pragma once

#include <span>

#include "capture/edge.hpp"

namespace vfdproto {

/// A threshold with hysteresis, so that noise on a slow slope makes one edge.
struct Comparator {
  float threshold = 0;
  float margin = 0;

  static Comparator at(Voltage threshold);
  [[nodiscard]] bool level(float volts, std::optional<bool> before) const {
    if (!before) return volts > threshold;
    return *before ? volts > threshold - margin : volts > threshold + margin;
  }
};

class AnalogRows {
 public:
  virtual ~AnalogRows() = default;
  /// Fills in a value for each channel, NaN where the row has none, and returns the row's time.
  /// Times never fall. Empty at the end.
  virtual std::optional<Time> next(std::span<float> volts) = 0;
};

/// Without a threshold from the user, reads all of `rows` first to find each channel's two levels.
/// Channels in `logic` hold only 0 and 1.
EdgeSourcePtr digitized(std::unique_ptr<AnalogRows> rows, CaptureInfo info,
                        const ReadOptions& options, ChannelMask logic = 0);

}  // namespace vfdproto
