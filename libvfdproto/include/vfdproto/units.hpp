#pragma once

#include <chrono>
#include <compare>

namespace vfdproto {

/// A moment on a capture's own clock, or a duration. Signed: a trigger can put zero anywhere.
using Time = std::chrono::nanoseconds;

/// A clock, sample or refresh rate.
struct Frequency {
  double hertz = 0;
  auto operator<=>(const Frequency&) const = default;
};

/// A level on an analog channel.
struct Voltage {
  double volts = 0;
  auto operator<=>(const Voltage&) const = default;
};

}  // namespace vfdproto
