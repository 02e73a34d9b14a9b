// The output of `vfdtool chips` and `vfdtool boards`.
#pragma once

#include "board/board_model.hpp"
#include "io/output.hpp"

namespace vfdproto {

void list_chips(Output& out, bool as_json);
/// As JSON, this is a chip file that extends nothing.
void describe_chip(Output& out, const std::string& name, const ChipOptions& options, bool as_json);
void list_boards(Output& out, bool as_json);
/// A built-in board's own text; a file's content, once checked.
void print_board(Output& out, const std::string& name, Diagnostics& diagnostics);

}  // namespace vfdproto
