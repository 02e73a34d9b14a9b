// Volts to levels.
#pragma once

#include <memory>
#include <span>

#include "capture/analog/thresholds.hpp"
#include "capture/edge.hpp"

namespace vfdproto {

/// Rows of samples. Times never fall.
struct AnalogBlock {
  std::vector<Time> times;
  std::vector<float> volts;  ///< Row after row, with NaN where a channel has no sample.
};

class AnalogSource {
 public:
  virtual ~AnalogSource() = default;
  /// Null at the end. Valid until the next call.
  virtual const AnalogBlock* read() = 0;
  /// The channels that have so far turned out to hold only 0 and 1.
  [[nodiscard]] virtual ChannelMask logic_channels() const { return 0; }
};

/// One channel, a sample at a time.
class AnalogChannel : public AnalogSource {
 public:
  const AnalogBlock* read() final;

 protected:
  /// Sets `volts`, and returns the sample's time. Empty at the end.
  virtual std::optional<Time> next(float& volts) = 0;

 private:
  AnalogBlock block_;
  bool ended_ = false;
};

/// Without a threshold from the user, reads all of `source` first to find each channel's two
/// levels.
EdgeSourcePtr digitized(std::unique_ptr<AnalogSource> source, CaptureInfo info,
                        const ReadOptions& options);

}  // namespace vfdproto
