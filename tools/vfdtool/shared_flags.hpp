// The flags that several commands have, and what they turn into.
#pragma once

#include "command.hpp"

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
/// Empty if there is neither --chip nor --board.
std::optional<Board> chosen_board(const Arguments& arguments);
RecordKind shown_kind(const Arguments& arguments);
/// From decode_flags(), or from those of them that the command has.
DecodeSetup decode_setup(const Arguments& arguments, Console& console);

/// The formats of a report, and the one that the flags choose.
inline Names text_or_json() { return {"text", "json"}; }
ReportFormat report_format(const Arguments& arguments, const Names& formats = text_or_json());

/// Opens the output for a format that may be binary, which no terminal can show.
std::ostream& open_waveform_output(const Arguments& arguments, Console& console, bool binary);

}  // namespace vfdtool
