// Works out a panel of digits, from its shapes alone or from readings.
#pragma once

#include "learn/found_panel.hpp"
#include "learn/replay.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

/// Empty if no wiring makes characters of the shapes.
std::optional<FoundPanel> guess_digits(const Replay& replay, const ProbedBoard& probed);

/// Throws NoResult, naming a reading if it can, when no wiring fits.
FoundPanel learn_digits(const Replay& replay, const ProbedBoard& probed,
                        const std::vector<Reading>& readings);

}  // namespace vfdproto
