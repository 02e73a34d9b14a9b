// Finds how the modules of a dot-matrix panel are mounted, by trying every way.
#pragma once

#include "learn/found_panel.hpp"
#include "learn/replay.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

/// Empty unless one way makes text of the dots, and of each of the `readings` its own text.
std::optional<FoundPanel> find_dot_modules(const Replay& replay, const ProbedBoard& probed,
                                           const std::vector<Reading>& readings = {});

}  // namespace vfdproto
