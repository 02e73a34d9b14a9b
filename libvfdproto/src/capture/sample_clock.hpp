#pragma once

#include <cmath>
#include <cstdint>

#include "base/fail.hpp"
#include "base/limits.hpp"

namespace vfdproto {

/// Turns sample numbers into times, rounded one by one so that no error builds up.
class SampleClock {
 public:
  SampleClock(Frequency rate, std::string file)
      : file_(std::move(file)),
        period_(1e9L / static_cast<long double>(rate.hertz)),
        whole_period_(
            std::abs(period_ - std::round(period_)) < period_ * 1e-15L ? std::llround(period_) : 0),
        whole_rate_(rate.hertz == std::floor(rate.hertz) && rate.hertz < 9e9
                        ? std::llround(rate.hertz)
                        : 0),
        last_sample_(static_cast<std::int64_t>(std::min(9e18L, limits::time.count() / period_))) {}

  [[nodiscard]] Time time_of(std::int64_t sample) const {
    if (sample > last_sample_ || sample < -last_sample_) {
      fail("{}: sample {} is too far from zero; check the sample rate", file_, sample);
    }
    if (whole_period_ != 0) return Time(sample * whole_period_);
    if (whole_rate_ == 0 || sample < 0)
      return Time(std::llround(static_cast<long double>(sample) * period_));

    if (sample < INT64_MAX / second / 2)
      return Time((sample * second + whole_rate_ / 2) / whole_rate_);
    return Time(sample / whole_rate_ * second +
                (sample % whole_rate_ * second + whole_rate_ / 2) / whole_rate_);
  }

 private:
  static constexpr std::int64_t second = 1'000'000'000;

  std::string file_;
  long double period_;
  std::int64_t whole_period_;
  std::int64_t whole_rate_;
  std::int64_t last_sample_;
};

}  // namespace vfdproto
