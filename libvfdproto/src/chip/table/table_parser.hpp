#pragma once

#include "chip/chip_logic.hpp"

namespace vfdproto {

/// The keys that a command-table chip has beyond those of every chip.
Names table_keys();

/// Reads them, and fills in what `chip` has by them.
ChipLogic read_table_logic(const Json& file, Chip& chip);

/// The "commands" of such a file.
std::vector<CommandRow> read_command_rows(const Json& commands);
/// Throws unless the chip has all that the row at `place` speaks of.
void check_command_row(const CommandRow& row, const Json& place, const Chip& chip,
                       const CommandTable& table);

}  // namespace vfdproto
