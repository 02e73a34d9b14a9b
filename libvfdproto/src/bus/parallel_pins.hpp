// Finds the lines of a parallel bus whose enable is a guess's clock.
#pragma once

#include "bus/link_fit.hpp"

namespace vfdproto {

/// From the nibbles of a 4-bit start-up, which leave no doubt.
std::optional<BusPins> find_nibble_pins(const LineGuess& lines);

/// From the order of lines that makes the likeliest text and instructions, on 4 lines or 8.
std::optional<LinkFit> find_pins_by_text(const LineGuess& lines);

/// The channels that vary, at each fall of the enable.
std::vector<ChannelMask> levels_at_falls(const LineGuess& lines);

/// A host sets a data line once for each pulse. Lines of another bus move many times in between.
bool moves_with_enable(std::size_t channel, const LineGuess& lines, std::size_t first_pulse,
                       std::size_t last_pulse);

}  // namespace vfdproto
