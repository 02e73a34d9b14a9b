// A probe on the far side of an inverting buffer or an optocoupler sees a line upside down.
#pragma once

#include "identify/identify.hpp"

namespace vfdproto {

/// A ranking for each way to invert lines of the likeliest clocked bus, with the pins marked so.
std::vector<ChipRanking> rank_with_inverted_lines(std::span<const Edge> edges,
                                                  std::size_t channels);

}  // namespace vfdproto
