#include "bus/parallel_pins.hpp"

#include <algorithm>
#include <bit>

#include "base/numbers.hpp"

namespace vfdproto {
namespace {

Time fall_of(const ChannelChanges& enable, std::size_t pulse) {
  return enable.changes[2 * pulse + (enable.starts_high ? 0 : 1)];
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

bool moves_with_enable(std::size_t channel, const LineGuess& lines, std::size_t first_pulse,
                       std::size_t last_pulse) {
  const std::vector<Time>& changes = lines.tracks[channel].changes;
  const auto after = [&](std::size_t pulse) {
    return std::lower_bound(changes.begin(), changes.end(),
                            fall_of(lines.tracks[lines.clock.channel], pulse));
  };
  for (std::size_t pulse = first_pulse; pulse < last_pulse; ++pulse) {
    if (after(pulse + 1) - after(pulse) > 3) return false;
  }
  return true;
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
    const auto keeps_step = [&](const auto& pin) {
      return !pin || moves_with_enable(pin->channel, lines, i - 3, nibbles.size() - 1);
    };
    if (pins && std::all_of(pins->values.begin(), pins->values.end(), keeps_step)) {
      (*pins)[Role::e] = Pin{lines.clock.channel};
      return pins;
    }
  }
  return std::nullopt;
}

}  // namespace vfdproto
