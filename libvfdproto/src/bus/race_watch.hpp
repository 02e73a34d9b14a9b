#pragma once

#include "bus/link.hpp"

namespace vfdproto {

/// Notices a host that changes data and clock at once, so that the analyzer sees the data now in
/// the clock's own sample and now just after it. Suggests --sample-delay.
class RaceWatch {
 public:
  RaceWatch(const LinkTraits& link, const BusPins& pins)
      : gate_(link.gate), data_frames_(link.bytes && link.selector == Role::data), pins_(pins) {}
  void feed(std::span<const Edge> edges);
  void report(Diagnostics& diagnostics) const;

 private:
  void take_change(const Edge& rise, Time time);
  void judge_lag(Time fall);

  ClockGate gate_;
  bool data_frames_;  ///< Data that changes under a high clock is a start or a stop.
  PinMasks pins_;
  std::optional<ChannelMask> levels_;
  std::optional<Edge> clock_;  ///< The clock's latest edge.
  Time rise_ = Time::min();    ///< The latest under which the data changed.
  std::optional<Time> lag_;    ///< From `rise_` to that change, until the clock falls.
  std::uint64_t ties_ = 0;
  std::uint64_t late_ = 0;
  Time first_late_{0};
  Time longest_lag_{0};
};

}  // namespace vfdproto
