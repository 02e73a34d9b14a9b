#pragma once

#include "bus/link.hpp"

namespace vfdproto {

/// Measures a clock and the data under it. A link with further framing adds its own intervals.
class SerialMeter : public IntervalMeter {
 public:
  SerialMeter(const BusPins& pins, const WordRules& words, std::size_t clocks_per_byte)
      : pins_(pins), read_commands_(words.read_commands), clocks_per_byte_(clocks_per_byte) {}

  std::size_t feed(std::span<const Edge> edges, IntervalSink& sink) final;

 protected:
  /// At the capture's start, and after each gap.
  virtual void restart() {}
  /// For each edge, before the clock's part in it and after.
  virtual void before_clock(Time /*time*/, ChannelMask /*changed*/, IntervalSink& /*sink*/) {}
  virtual void after_clock(Time /*time*/, ChannelMask /*changed*/, IntervalSink& /*sink*/) {}
  /// For each rising clock that the chip takes.
  virtual void on_clock(Time /*time*/, IntervalSink& /*sink*/) {}

  /// For a link whose bytes start with their high bit.
  void take_high_bit_first() { bit_mirror_ = 7; }
  void start_transfer() { transfer_ = {.start_seen = true}; }
  [[nodiscard]] bool is_high(Role role) const { return (now_ & pins_[role]) != 0; }
  [[nodiscard]] std::optional<Time> last_rise() const { return transfer_.rise; }

  PinMasks pins_;
  bool accepting_ = true;

 private:
  void on_rise(Time time, IntervalSink& sink);
  void on_fall(Time time, IntervalSink& sink);

  std::bitset<256> read_commands_;
  std::size_t clocks_per_byte_;
  std::size_t bit_mirror_ = 0;
  ChannelMask now_ = 0;
  bool started_ = false;
  // The latest of each, while an interval that starts there is still to be measured.
  std::optional<Time> data_change_, held_since_;
  struct {
    std::optional<Time> rise, fall, command_end;
    std::size_t clocks = 0;
    unsigned command = 0;
    bool start_seen = false;
    bool reading = false;
  } transfer_;
};

}  // namespace vfdproto
