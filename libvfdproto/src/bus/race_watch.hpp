// Notices data that changes at the edge that samples it, and tells two causes apart. A host that
// writes data and clock at once shows now in the clock's own sample and now in the next, and
// --sample-delay mends that. A host in the wrong SPI mode is at fault itself.
#pragma once

#include "bus/link.hpp"
#include "capture/time_grid.hpp"
#include "vfdproto/decode.hpp"

namespace vfdproto {

class RaceWatch {
 public:
  /// Changes before `options.from` do not count.
  RaceWatch(const LinkTraits& link, const BusPins& pins, const DecodeOptions& options);

  void feed(std::span<const Edge> edges);
  void report(Diagnostics& diagnostics) const;
  /// The sample delay that reads all bits, if some data came a sample late; or else zero.
  [[nodiscard]] Time needed_delay() const;

 private:
  /// From one edge of the clock to the next.
  struct ClockPhase {
    Time began = Time::min();
    ChannelMask levels = 0;     ///< At its start.
    Time change = Time::min();  ///< Of the data, if it moved.
  };

  [[nodiscard]] bool is_selected(ChannelMask levels) const;
  /// True if the chip read its data as the phase began.
  [[nodiscard]] bool samples(ClockPhase phase) const;
  void judge(ClockPhase phase, const Edge& end);

  ClockGate gate_;
  bool idle_;  ///< There is no clock, or data that changes under a high one is a start or a stop.
  PinMasks pins_;
  Time from_;
  Time sample_delay_;
  std::optional<Frequency> stated_rate_;
  TimeGrid grid_;
  std::size_t edges_in_grid_ = 0;

  std::optional<ChannelMask> levels_;
  ClockPhase phase_;

  std::uint64_t ties_ = 0;     ///< In the sample of a rise.
  std::uint64_t late_ = 0;     ///< Just after one.
  std::uint64_t set_ups_ = 0;  ///< Ahead of one.
  std::uint64_t others_ = 0;
  Time first_racing_ = Time::max();
  Time longest_lag_{0};
};

}  // namespace vfdproto
