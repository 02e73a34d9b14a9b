/// The built-in chips and boards, as `vfdtool chips` and `vfdtool boards` print them.
#pragma once

#include "vfdproto/board.hpp"
#include "vfdproto/error.hpp"
#include "vfdproto/records.hpp"

namespace vfdproto {

/// Such as "1.1.0".
std::string_view library_version();

Names chip_names_and_aliases();

void write_chip_list(std::ostream& out, ReportFormat format);
/// As JSON, this is a chip file that extends nothing.
void write_chip(std::ostream& out, const std::string& name_or_path, const ChipOptions& options,
                ReportFormat format);

void write_board_list(std::ostream& out, ReportFormat format);
/// A built-in board's own text; a file's content, once checked.
void write_board(std::ostream& out, const std::string& name_or_path,
                 const WarningHandler& on_warning = {});

}  // namespace vfdproto
