#pragma once

#include "bus/bus_reader.hpp"
#include "lint/interval_tally.hpp"

namespace vfdproto {

/// Measures one bus against its chips' timing limits. Clocks that the chip ignores do not count.
class TimingWatch {
 public:
  TimingWatch(const BoardModel& board, const Bus& bus, const BusPins& pins);

  void feed(std::span<const Edge> edges);
  void judge(Time resolution, LintReport& report) const;
  [[nodiscard]] bool saw_clocks() const { return saw_clocks_; }

 private:
  void on_clock_rise(Time time);
  void on_clock_fall(Time time);
  void on_latch(Time time, bool high);
  void on_data(Time time, bool clock_stays_high);
  void start_transfer();
  void since(Limit limit, std::optional<Time> start, Time end);

  static constexpr std::size_t span_clocks = 7;
  Framing framing_;
  const Chip& chip_;
  PinMasks pins_;
  EnumArray<Limit, limit_count, IntervalTally> measures_;
  IntervalTally whole_cycle_;  ///< High and low together.
  IntervalTally several_cycles_;

  ChannelMask now_ = 0;
  bool started_ = false;
  bool accepting_ = false;
  bool saw_clocks_ = false;
  /// The latest of each, while an interval that starts there is still to be measured.
  struct Marks {
    std::optional<Time> rise, fall, data, held_since, unlatched_rise, latch_rise, latch_opened,
        command_end;
    std::array<Time, span_clocks> rises{};
    std::size_t clocks = 0;
    unsigned command = 0;
    bool start_seen = false;
    bool reading = false;
  } marks_;
};

}  // namespace vfdproto
