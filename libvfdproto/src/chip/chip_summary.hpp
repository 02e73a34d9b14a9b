#pragma once

#include "chip/chip.hpp"

namespace vfdproto {

struct SummarySection {
  std::string label;
  Names lines;
};

/// How a chip works, in words: its framing, outputs and commands.
std::vector<SummarySection> summarize_logic(const Chip& chip);

}  // namespace vfdproto
