// The reader, meter and drawing of the links with two wires. Data that falls under a high clock
// is a start, and data that rises under it a stop.
#pragma once

#include "bus/serial_meter.hpp"
#include "bus/serial_reader.hpp"

namespace vfdproto {

class StartStopReader : public SerialReader {
 public:
  StartStopReader(const ReaderSetup& setup, ByteLayout layout, Diagnostics& diagnostics)
      : SerialReader(setup, {.open_drain = true}, diagnostics), layout_(layout) {}

  const EventLog& feed(std::span<const Edge> edges) final;
  const EventLog& finish(Time end) final;

 protected:
  ByteLayout layout_;

 private:
  void on_start_or_stop(Time time);
  void report_stray_clocks(Time time);
  void take_bit(Time time, ClockSample sample) final;
  void regain_sight(Time /*time*/, bool /*at_start*/) final { stray_clocks_ = 0; }

  std::size_t stray_clocks_ = 0;
};

class StartStopMeter final : public SerialMeter {
 public:
  using SerialMeter::SerialMeter;

 private:
  void restart() override;
  void after_clock(Time time, ChannelMask changed, IntervalSink& sink) override;

  std::optional<Time> start_, stop_;
};

/// The clock is low for `low` and high for `high`.
void draw_between_start_and_stop(const Word& word, const Pace& pace, Time low, Time high,
                                 Drawing& drawing);

std::optional<LinkFit> fit_start_and_stop(const LineGuess& lines);

/// True if data moves under a high clock, and does so only between runs of nine-clock bytes.
bool has_starts_and_stops(const LineGuess& lines);

}  // namespace vfdproto
