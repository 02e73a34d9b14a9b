// The part of a chip file that is for its engine. Nothing outside chip/ includes this.
#pragma once

#include "chip/chip.hpp"
#include "chip/table/command_table.hpp"

namespace vfdproto {

struct ShiftRegisterSpec {
  std::size_t length = 0;
  std::vector<std::size_t> positions;  ///< For each output; 0 is a full word's first bit.
  bool clears_on_load = false;
  bool clear_at_power_on = false;
  bool single_clocks = false;  ///< One-clock words are the documented way to walk a bit.

  /// The stages ahead of the first output, which drive nothing.
  [[nodiscard]] std::size_t spare_stages() const {
    return positions.empty() ? 0 : length - positions.size();
  }
};

struct ChipLogic {
  ShiftRegisterSpec shift;  ///< With a table, only its length is set, and only if it takes words.
  std::optional<CommandTable> table;
};

/// The chip has one.
inline const CommandTable& table_of(const Chip& chip) { return chip.logic().table.value(); }

}  // namespace vfdproto
