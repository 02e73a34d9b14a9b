// The flags that several commands have, and what they turn into.
#pragma once

#include "command.hpp"
#include "identify/auto_setup.hpp"

namespace vfdtool {

Flag format_flag(const Names& formats);
Flag output_flag();
Flag option_flag();
Flag show_flag();
/// --chip, --board and --option.
Flags board_flags();
/// How to read edges from a file.
Flags capture_flags();
/// The two above, and how to read a bus from the edges.
Flags decode_flags();

ChipOptions chip_options(const Arguments& arguments);
/// Null if there is neither --chip nor --board.
BoardPtr chosen_board(const Arguments& arguments, Console& console);
/// The board that a frames or golden file at `path` carries.
BoardPtr embedded_board(const Json& board, const std::string& path, const Arguments& arguments);
void note_assumed_panel(const BoardModel& board, Console& console);
bool shows_bus(const Arguments& arguments);

DecodeOptions decode_options(const Arguments& arguments);
ReadOptions read_options(const Arguments& arguments, const BoardModel* board, Console& console);
/// Opens the operand, unless `source` is given. Without a `board`, the chip is identified.
DecodeJob open_job(const Arguments& arguments, const BoardPtr& board, Console& console,
                   EdgeSourcePtr source = nullptr);
[[noreturn]] void fail_nothing_decoded(const DecodeJob& job);

}  // namespace vfdtool
