#pragma once

#include "lint/interval_tally.hpp"

namespace vfdproto {

/// Holds the intervals that a bus's link measures against its chips' limits.
class TimingWatch final : public IntervalSink {
 public:
  TimingWatch(const BoardModel& board, const Bus& bus, const BusPins& pins);

  void feed(std::span<const Edge> edges) { clocks_ += meter_->feed(edges, *this); }
  void judge(Time resolution, LintReport& report) const;
  [[nodiscard]] bool saw_clocks() const { return clocks_ > 0; }

 private:
  void add(Limit limit, Time start, Time end) override;

  static constexpr std::size_t span_cycles = 7;

  std::unique_ptr<IntervalMeter> meter_;
  std::uint64_t clocks_ = 0;
  ByLimit<IntervalTally> tallies_;
  IntervalTally whole_cycle_;  ///< High and low together.
  IntervalTally several_cycles_;
  std::array<Time, span_cycles> cycle_starts_{};
  std::size_t cycles_in_a_row_ = 0;
  Time last_cycle_end_{0};
};

}  // namespace vfdproto
