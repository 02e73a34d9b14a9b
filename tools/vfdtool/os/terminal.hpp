#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace vfdtool {

bool errors_go_to_terminal();

void write_to_errors(std::string_view text);

/// Of the terminal on standard output, if it tells.
std::optional<std::size_t> terminal_columns();

/// False if the user or the terminal's type says no.
bool colour_is_welcome();

}  // namespace vfdtool
