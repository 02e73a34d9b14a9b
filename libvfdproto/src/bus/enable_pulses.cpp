#include "bus/enable_pulses.hpp"

#include <bit>
#include <cmath>

#include "base/numbers.hpp"

namespace vfdproto {
namespace {

using Pulses = std::span<const EnablePulse>;

bool sets_width(const EnablePulse& pulse, const BitPattern& width, bool eight_bits) {
  return pulse.is_instruction() && width.matches(pulse.value) &&
         (width.get(pulse.value, 'w') != 0) == eight_bits;
}

/// Where the host starts to ask for 8 bits over and over. While it is itself in reset, its lines
/// can make a stray pulse or two ahead of that.
std::optional<std::size_t> find_start_up(Pulses pulses, const BitPattern& width) {
  std::size_t writes = 0;
  for (std::size_t i = 0; i + 2 < pulses.size() && writes < 2; ++i) {
    if (sets_width(pulses[i], width, true) && sets_width(pulses[i + 1], width, true) &&
        (sets_width(pulses[i + 2], width, true) || sets_width(pulses[i + 2], width, false)))
      return i;
    writes += pulses[i].is_read ? 0 : 1;
  }
  return std::nullopt;
}

bool uses_low_lines(Pulses pulses) {
  return std::any_of(pulses.begin(), pulses.end(), [&](const EnablePulse& pulse) {
    return (pulse.unknown & 0x0F) == 0 && ((pulse.value ^ pulses[0].value) & 0x0F) != 0;
  });
}

/// Positive if bytes seem to begin at the even pulses: a host pauses between bytes, and the high
/// nibble of a printable character is 2 to 7.
double evidence_for_even(Pulses pulses) {
  double evidence = 0;
  for (std::size_t i = 0; i < pulses.size(); ++i) {
    double starts_byte = 0;
    if (i > 1)
      starts_byte = std::clamp(8 * std::log(share_of(pulses[i].fall - pulses[i - 1].fall,
                                                     pulses[i - 1].fall - pulses[i - 2].fall)),
                               -1.0, 1.0);
    if (pulses[i].is_data && (pulses[i].value < 0x20 || pulses[i].value >= 0x80)) starts_byte -= 1;
    evidence += i % 2 == 0 ? starts_byte : -starts_byte;
  }
  return evidence;
}

}  // namespace

EnablePulse PulseFinder::read(Levels levels, Time fall) const {
  const ChannelMask high = levels.high & ~levels.unknown;
  EnablePulse pulse{.rise = rise_,
                    .fall = fall,
                    .is_data = (high & pins_[Role::rs]) != 0,
                    .is_read = (high & pins_[Role::rw]) != 0};
  for (std::size_t bit = 0; bit < 8; ++bit) {
    const ChannelMask line = pins_[data_line(bit)];
    pulse.value |= (high & line) != 0 ? 1U << bit : 0;
    pulse.unknown |= (~levels.unknown & line) == 0 ? 1U << bit : 0;
  }
  if ((levels.unknown & pins_[Role::rs]) != 0) pulse.unknown = 0xFF;
  return pulse;
}

PulseStep find_pulse_step(std::span<const EnablePulse> pulses, const BitPattern& width) {
  if (const auto start_up = find_start_up(pulses, width))
    return {.eight_bits = true, .pulses_to_skip = *start_up, .settled = true};
  if (uses_low_lines(pulses)) return {.eight_bits = true, .settled = pulses.size() > 4};

  // RS and R/W change only between bytes.
  const auto last_alike = std::adjacent_find(
      pulses.begin(), pulses.end(),
      [](const EnablePulse& a, const EnablePulse& b) { return !a.is_kind_of(b); });
  PulseStep step;
  if (last_alike != pulses.end()) {
    step.pulses_to_skip = static_cast<std::size_t>(last_alike + 1 - pulses.begin()) % 2;
    step.settled = pulses.size() > 5;
  } else {
    const double evidence = evidence_for_even(pulses);
    step.pulses_to_skip = evidence < 0 ? 1 : 0;
    step.guessed = std::abs(evidence) < 2;
  }
  // Some hosts trust the chip's own reset, and open with a single request for 4 bits.
  if (step.pulses_to_skip == 1 && sets_width(pulses[0], width, false))
    return {.eight_bits = true, .settled = step.settled};
  return step;
}

}  // namespace vfdproto
