// Solves for seven-segment digits from readings, if they are drawn as our font draws them.
#pragma once

#include "learn/digits/marks.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

/// For digits that share their wiring. Empty if no wiring fits; where several do, a doubt says what
/// is open.
std::optional<WiredPanel> solve_shared_exactly(std::span<const Sightings> polarities,
                                               const ReadCells& cells);

/// For digits that do not. Throws NoResult, naming a reading, if no wiring fits.
WiredPanel solve_apart_or_blame(std::span<const Sightings> polarities, const ReadCells& cells,
                                const std::vector<Reading>& readings);

}  // namespace vfdproto
