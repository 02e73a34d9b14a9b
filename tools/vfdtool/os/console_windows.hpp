#pragma once

#include <string_view>

namespace vfdtool {

/// False for NUL too, which _isatty() takes for a terminal.
bool is_console(int descriptor);
bool is_pipe(int descriptor);
/// Turns on escape sequences, which consoles before Windows 10 lack.
bool takes_escapes(int descriptor);
/// Whatever the console's code page is. A character may be split between two calls.
bool write_to_console(int descriptor, std::string_view text);

}  // namespace vfdtool
