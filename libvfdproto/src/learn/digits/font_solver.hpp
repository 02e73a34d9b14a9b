// Solves for digits of strokes from readings, in whatever font the host has. It takes turns: the
// best strokes for these rows, and then the best rows for those strokes.
#pragma once

#include "learn/digits/marks.hpp"

namespace vfdproto {

/// The likeliest wiring, however badly it fits. Empty if there are too few rows for the digits.
std::optional<WiredPanel> solve_in_any_font(std::span<const Sightings> polarities,
                                            const ReadCells& cells);

/// Adds the shapes that our font would not read as the readings do. Returns a reading that cannot
/// be believed, because its shape is plainly another character.
std::optional<std::size_t> learn_font(WiredPanel& panel, const ReadCells& cells);

}  // namespace vfdproto
