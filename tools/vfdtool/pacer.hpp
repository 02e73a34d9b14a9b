#pragma once

#include <chrono>
#include <optional>
#include <thread>
#include <vfdproto/units.hpp>

namespace vfdtool {

/// Waits until each time is due on the wall clock.
class Pacer {
 public:
  /// With `from_zero`, time 0 is now; otherwise the first time that it is given is.
  Pacer(double speed, bool from_zero) : speed_(speed), from_zero_(from_zero) {}

  void operator()(vfdproto::Time time) {
    const Wall::time_point now = Wall::now();
    if (!origin_) {
      origin_ = from_zero_ ? std::min(time, vfdproto::Time(0)) : time;
      start_ = now;
    }
    const auto due =
        start_ + std::chrono::duration_cast<Wall::duration>((time - *origin_) / speed_);
    // A live source that falls behind sets the pace from there on, so that nothing is rushed.
    if (now - due > std::chrono::milliseconds(50)) start_ += now - due;
    std::this_thread::sleep_until(due);
  }

 private:
  using Wall = std::chrono::steady_clock;

  double speed_;
  bool from_zero_;
  std::optional<vfdproto::Time> origin_;
  Wall::time_point start_;
};

}  // namespace vfdtool
