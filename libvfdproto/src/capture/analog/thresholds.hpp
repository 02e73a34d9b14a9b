// Finds each analog channel's two levels, from how often each voltage occurs.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "capture/analog/volt_code.hpp"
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

class VoltHistogram {
 public:
  static constexpr std::size_t codes_per_bin = 4;

  void add(VoltCode code) { ++bins_[code / codes_per_bin]; }
  /// Bin 0 counts the samples that have no value.
  [[nodiscard]] std::span<const std::uint64_t> bins() const { return bins_; }

 private:
  std::vector<std::uint64_t> bins_ = std::vector<std::uint64_t>(0x10000 / codes_per_bin);
};

/// One for each channel of `info`. Those in `logic` hold only 0 and 1, and are no guide to others.
std::vector<Comparator> choose_comparators(std::span<const VoltHistogram> histograms,
                                           ChannelMask logic, const CaptureInfo& info,
                                           Diagnostics& diagnostics);

inline constexpr Comparator logic_comparator{0.5F, 0};

}  // namespace vfdproto
