// The panels that we know for some chips: their usual one, and those of the built-in boards.
#pragma once

#include "learn/found_panel.hpp"
#include "learn/replay.hpp"

namespace vfdproto {

bool has_built_in_board(const Names& chips);

/// A known panel in place of the one that was `solved` for, if it reads the same, or reads well
/// where that is in doubt. It has the right count of digits, and its icons and keys have names.
std::optional<FoundPanel> prefer_known_panel(const Replay& replay, const ProbedBoard& probed,
                                             std::optional<FoundPanel> solved);

}  // namespace vfdproto
