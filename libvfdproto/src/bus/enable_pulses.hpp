// The pulses of a parallel bus, and what a run of them shows about the bus.
#pragma once

#include "bus/bit_pattern.hpp"
#include "bus/pins.hpp"

namespace vfdproto {

/// What the lines held while the enable was high.
struct EnablePulse {
  Time rise{0};
  Time fall{0};
  std::uint8_t value = 0;
  std::uint8_t unknown = 0;  ///< The bits of `value` that had no level or no probe.
  bool is_data = false;
  bool is_read = false;

  [[nodiscard]] bool is_instruction() const { return !is_data && !is_read; }
  [[nodiscard]] bool is_kind_of(const EnablePulse& other) const {
    return is_data == other.is_data && is_read == other.is_read;
  }
};

class PulseFinder {
 public:
  explicit PulseFinder(const BusPins& pins) : pins_(pins) {}

  /// The pulse that this edge ends, if any. Hold times are far below a sample period, so the lines
  /// are read as they were just before.
  std::optional<EnablePulse> take(const Edge& edge) {
    const Levels before = std::exchange(levels_, {pins_.levels_at(edge), edge.levels.unknown});
    const ChannelMask enable = pins_[Role::e];
    if ((levels_.high & ~levels_.unknown & enable) != 0) {
      if ((before.high & ~before.unknown & enable) == 0) rise_ = edge.time;
      return std::nullopt;
    }
    if ((before.high & ~before.unknown & ~levels_.unknown & enable) == 0) return std::nullopt;
    return read(before, edge.time);
  }
  [[nodiscard]] bool is_blind() const { return (levels_.unknown & pins_[Role::e]) != 0; }

 private:
  [[nodiscard]] EnablePulse read(Levels levels, Time fall) const;

  PinMasks pins_;
  Levels levels_{0, ~ChannelMask{0}};
  Time rise_{0};
};

/// How to take the first pulses of a capture.
struct PulseStep {
  bool eight_bits = false;
  std::size_t pulses_to_skip = 0;
  bool guessed = false;  ///< Nothing shows which nibble of a byte comes first.
  bool settled = false;  ///< More pulses would not change the answer.
};

/// `width` is the instruction whose field 'w' is 1 for 8 bits and 0 for 4.
PulseStep find_pulse_step(std::span<const EnablePulse> pulses, const BitPattern& width);

}  // namespace vfdproto
