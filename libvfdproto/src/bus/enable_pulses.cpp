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

/// All channels that vary, at each fall of the enable.
std::vector<ChannelMask> levels_at_falls(const LineGuess& lines) {
  constexpr std::size_t most_pulses = 2000;
  const ChannelChanges& enable = lines.tracks[lines.clock.channel];
  std::vector<ChannelMask> samples;
  ChannelMask ever = 0;
  ChannelMask always = ~ChannelMask{0};
  for (std::size_t i = enable.starts_high ? 0 : 1;
       i < enable.changes.size() && samples.size() < most_pulses; i += 2) {
    ChannelMask& sample = samples.emplace_back();
    for (std::size_t channel = 0; channel < lines.tracks.size(); ++channel)
      sample |=
          lines.tracks[channel].is_high_after(enable.changes[i] - 1ns) ? channel_bit(channel) : 0;
    ever |= sample;
    always &= sample;
  }
  for (ChannelMask& sample : samples) sample &= ever & ~always;
  return samples;
}

Time fall_of(const ChannelChanges& enable, std::size_t pulse) {
  return enable.changes[2 * pulse + (enable.starts_high ? 0 : 1)];
}

/// A host sets a data line once for each pulse. Lines of another bus move many times in between.
bool move_with_enable(const BusPins& pins, const LineGuess& lines, std::size_t first_pulse,
                      std::size_t last_pulse) {
  const ChannelChanges& enable = lines.tracks[lines.clock.channel];
  return std::all_of(pins.values.begin(), pins.values.end(), [&](const auto& pin) {
    if (!pin) return true;
    const std::vector<Time>& changes = lines.tracks[pin->channel].changes;
    const auto after = [&](std::size_t pulse) {
      return std::lower_bound(changes.begin(), changes.end(), fall_of(enable, pulse));
    };
    for (std::size_t pulse = first_pulse; pulse < last_pulse; ++pulse) {
      if (after(pulse + 1) - after(pulse) > 3) return false;
    }
    return true;
  });
}

Pin pin_of(ChannelMask channel) { return {static_cast<std::size_t>(std::countr_zero(channel))}; }

/// `nibbles` follow a start-up that showed `d4` and `d5`, and open with a function set.
std::optional<BusPins> pins_after_start_up(std::span<const ChannelMask> nibbles, ChannelMask d4,
                                           ChannelMask d5) {
  ChannelMask differs = 0;
  ChannelMask ever = 0;
  ChannelMask d7 = 0;
  std::map<ChannelMask, int> under_text;
  for (std::size_t i = 0; i + 1 < nibbles.size(); i += 2) {
    differs |= nibbles[i] ^ nibbles[i + 1];
    ever |= nibbles[i];
    // A function set for two lines, or else an address: both have the top bit alone.
    const ChannelMask top = nibbles[i] == d5 ? nibbles[i + 1] : nibbles[i];
    if (d7 == 0 && std::has_single_bit(top) && top != d4 && top != d5) d7 = top;
  }
  const ChannelMask d6 = differs & ~(d4 | d5 | d7);
  if ((d7 & differs) == 0 || !std::has_single_bit(d6)) return std::nullopt;

  // RS and R/W hold for a whole byte. RS is the one that is high under text.
  for (std::size_t i = 0; i < nibbles.size(); i += 2) {
    if ((nibbles[i] & d7) == 0 && (nibbles[i] & (d5 | d6)) != 0 &&
        std::has_single_bit(nibbles[i] & ~differs))
      ++under_text[nibbles[i] & ~differs];
  }
  if (under_text.empty()) return std::nullopt;
  const ChannelMask rs =
      std::max_element(under_text.begin(), under_text.end(), [](const auto& a, const auto& b) {
        return a.second < b.second;
      })->first;

  BusPins pins;
  pins[Role::rs] = pin_of(rs);
  if (const ChannelMask rw = ever & ~differs & ~rs; std::has_single_bit(rw))
    pins[Role::rw] = pin_of(rw);
  std::size_t bit = 4;
  for (const ChannelMask line : {d4, d5, d6, d7}) pins[data_line(bit++)] = pin_of(line);
  return pins;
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

std::optional<BusPins> find_nibble_pins(const LineGuess& lines) {
  const std::vector<ChannelMask> nibbles = levels_at_falls(lines);
  // Of the nibbles 3, 3, 3, 2, take the last: what follows an earlier one may be out of phase.
  for (std::size_t i = nibbles.size(); i-- > 3;) {
    const ChannelMask three = nibbles[i - 1];
    const ChannelMask two = nibbles[i];
    if (std::popcount(three) != 2 || !std::has_single_bit(two) || (three & two) == 0 ||
        nibbles[i - 2] != three || nibbles[i - 3] != three)
      continue;
    // The datasheet asks for 4 ms after the first 3, and a function set after the 2.
    const ChannelChanges& enable = lines.tracks[lines.clock.channel];
    if (fall_of(enable, i - 2) - fall_of(enable, i - 3) < 1ms || i + 1 == nibbles.size() ||
        nibbles[i + 1] != two)
      continue;
    auto pins = pins_after_start_up(std::span(nibbles).subspan(i + 1), three ^ two, two);
    if (pins && move_with_enable(*pins, lines, i - 3, nibbles.size() - 1)) {
      (*pins)[Role::e] = Pin{lines.clock.channel};
      return pins;
    }
  }
  return std::nullopt;
}

}  // namespace vfdproto
