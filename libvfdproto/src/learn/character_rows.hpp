// Works out where a character chip's addresses are on the glass, and what its codes show.
#pragma once

#include "learn/found_panel.hpp"
#include "learn/replay.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

/// The board is one character chip, with its usual panel.
FoundPanel guess_characters(const Replay& replay, const ProbedBoard& probed);

/// Throws NoResult, naming a reading, if no order of addresses fits.
FoundPanel learn_characters(const Replay& replay, const ProbedBoard& probed,
                            const std::vector<Reading>& readings);

/// The code on show at an address; empty if it is not known, and the blank if the place is dark.
std::optional<std::uint8_t> code_at(const Chip& chip, const Snapshot& shown, std::size_t address);

/// A panel with these addresses in each row.
Json rows_section(const std::vector<std::vector<std::uint8_t>>& rows);

}  // namespace vfdproto
