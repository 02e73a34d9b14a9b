// Finds digits of 5x7 dots, one to a grid. Their 35 lines are tried in the eight orders that run
// along rows or columns; with readings, also in any order.
#pragma once

#include "learn/digits/marks.hpp"
#include "learn/digits/shape_solver.hpp"

namespace vfdproto {

std::optional<ShapeSolution> solve_dots_from_shapes(std::span<const Sightings> polarities);
std::optional<WiredPanel> solve_dots_from_readings(std::span<const Sightings> polarities,
                                                   const ReadCells& cells);

}  // namespace vfdproto
