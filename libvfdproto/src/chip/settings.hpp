// A frame's settings, as one chip understands them.
#pragma once

#include "chip/chip.hpp"

namespace vfdproto {

inline constexpr std::array numeric_settings{
    &Settings::brightness, &Settings::grids, &Settings::decode_mask, &Settings::blink,
    &Settings::lines,      &Settings::shift, &Settings::cursor_at};

/// True in a test that lights everything, even with the display off.
bool lights_all(const Chip& chip, const Settings& settings);

/// The share of time lit.
Field<double> duty_of(const Chip& chip, const Settings& settings);

/// The power-on grid count if its mode reaches `grids` and `segments`, or else the most that does.
int usual_grids(const Chip& chip, std::size_t grids, std::size_t segments);

/// `settings` with a value for each absent one that the chip has, near `duty` and with `grids`.
/// Throws if the chip cannot take one.
Settings completed(const Chip& chip, Settings settings, double duty, int grids);

}  // namespace vfdproto
