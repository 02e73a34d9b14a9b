// Finds digits with no readings: the wiring under which the shapes on show are characters.
#pragma once

#include "learn/digits/wired_panel.hpp"

namespace vfdproto {

struct ShapeSolution {
  WiredPanel panel;  ///< Its digits are in the order of their sites.
  double odds = 0;   ///< The logarithm of how much likelier its shapes are than noise.
  bool reads = false;
};

/// For digits of strokes. Empty if no wiring makes most shapes characters.
std::optional<ShapeSolution> solve_from_shapes(std::span<const Sightings> polarities);

}  // namespace vfdproto
