#pragma once

#include <vector>

#include "capture/edge.hpp"

namespace vfdproto {

/// Finds the lowest sample rate that could have produced the edges it is shown.
class TimeGrid {
 public:
  void add(const Edge& edge);
  /// A whole number of hertz.
  [[nodiscard]] Frequency rate() const;
  /// The first change. Unlike the capture's start and end, it is sure to lie on the grid.
  [[nodiscard]] std::optional<Time> origin() const { return origin_; }

 private:
  std::optional<Levels> levels_;
  std::optional<Time> origin_;
  std::int64_t step_ns_ = 1'000'000'000;
  std::uint64_t changes_ = 0;
  /// Common rates whose period is no whole number of nanoseconds, and that still fit.
  std::vector<std::int64_t> odd_rates_khz_{1500,   3000,   6000,   12'000, 16'000,
                                           24'000, 32'000, 48'000, 80'000};
};

}  // namespace vfdproto
