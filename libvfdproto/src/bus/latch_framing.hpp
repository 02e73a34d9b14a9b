// The reader and the meter of the links whose words a latch or select line marks off.
#pragma once

#include "bus/serial_meter.hpp"
#include "bus/serial_reader.hpp"

namespace vfdproto {

struct LatchRules {
  enum class Action { rising, falling, transparent };

  Action action = Action::rising;
  ClockGate gate = ClockGate::any;
  bool idles_high = false;
  bool needs_low_clock = false;

  [[nodiscard]] bool loads_high() const { return action != Action::falling; }
  /// The chip shifts at every clock, whatever its latch's level.
  [[nodiscard]] bool is_ungated() const { return gate == ClockGate::any; }
};

class LatchReader : public SerialReader {
 public:
  LatchReader(const ReaderSetup& setup, LatchRules latch, LineRules lines, Diagnostics& diagnostics)
      : SerialReader(setup, lines, diagnostics), latch_(latch) {}

  const EventLog& feed(std::span<const Edge> edges) final;

 private:
  void hold_in_reset(Time time, ChannelMask& changed);
  void on_latch(Time time, bool clocked);
  void drop_foreign_clocks();
  void take_bit(Time time, ClockSample sample) final;
  void end_transfer(Time time, Ending ending) final;
  void regain_sight(Time time, bool at_start) final;

  LatchRules latch_;
  Time watched_since_{0};
  bool in_reset_ = false;
  Time last_clock_{0};
  bool in_step_ = true;      ///< The next word's beginning will be recognised.
  bool clock_tied_ = false;  ///< The last clock edge was a latch edge too.
  /// When the latch of an ungated chip last went to its shifting level, and the clocks held then.
  Time released_{0};
  std::size_t held_at_release_ = 0;
};

class LatchMeter final : public SerialMeter {
 public:
  LatchMeter(const BusPins& pins, const WordRules& words, LatchRules latch,
             bool high_bit_first = false)
      : SerialMeter(pins, words, 8), latch_(latch) {
    if (high_bit_first) take_high_bit_first();
  }

 private:
  void restart() override;
  void before_clock(Time time, ChannelMask changed, IntervalSink& sink) override;
  void after_clock(Time time, ChannelMask changed, IntervalSink& sink) override;
  void on_clock(Time time, IntervalSink& sink) override;
  void on_latch(Time time, IntervalSink& sink);

  LatchRules latch_;
  std::optional<Time> unlatched_rise_, latch_rise_, latch_opened_;
};

}  // namespace vfdproto
