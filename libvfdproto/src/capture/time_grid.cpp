#include "capture/time_grid.hpp"

#include <numeric>

namespace vfdproto {

void TimeGrid::add(const Edge& edge) {
  const auto before = std::exchange(levels_, edge.levels);
  if (!before || *before == edge.levels) return;
  if (!origin_) origin_ = edge.time;
  ++changes_;
  const std::int64_t offset = (edge.time - *origin_).count();
  if (offset % step_ns_ == 0 && step_ns_ > 1000) return;
  if (offset % step_ns_ != 0) step_ns_ = std::gcd(step_ns_, offset);
  std::erase_if(odd_rates_khz_, [offset](std::int64_t khz) {
    // In millionths of a sample; both times may be rounded, by a nanosecond in all.
    const std::int64_t phase = offset % 1'000'000 * khz % 1'000'000;
    return std::min(phase, 1'000'000 - phase) > khz;
  });
}

Frequency TimeGrid::rate() const {
  const double exact = 1e9 / static_cast<double>(step_ns_);
  // Only rounding leaves a step this fine, and a few edges would fit any rate.
  if (step_ns_ > 2 || changes_ < 16 || odd_rates_khz_.empty()) return {exact};
  return {static_cast<double>(odd_rates_khz_.front()) * 1000};
}

}  // namespace vfdproto
