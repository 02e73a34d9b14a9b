#include <io.h>
#include <cstdio>
#include <cstdlib>

#include "os/console_windows.hpp"
#include "os/terminal.hpp"
#include "os/wide_text_windows.hpp"

namespace vfdtool {
namespace {

HANDLE handle_of(int descriptor) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the runtime gives a handle as an integer.
  return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor));
}

/// Without a last character that is cut short.
std::size_t whole_length(std::string_view text) {
  for (std::size_t back = 1; back <= 3 && back <= text.size(); ++back) {
    const auto byte = static_cast<unsigned char>(text[text.size() - back]);
    if (byte >= 0xC0)
      return back < (byte >= 0xF0 ? 4U : (byte >= 0xE0 ? 3U : 2U)) ? text.size() - back
                                                                   : text.size();
  }
  return text.size();
}

}  // namespace

bool is_console(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

bool is_pipe(int descriptor) { return GetFileType(handle_of(descriptor)) == FILE_TYPE_PIPE; }

bool takes_escapes(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0 &&
         SetConsoleMode(handle_of(descriptor), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

bool write_to_console(int descriptor, std::string_view text) {
  static std::string waiting;
  waiting += text;
  const std::size_t length = whole_length(waiting);
  const std::wstring wide = widened(waiting.substr(0, length));
  waiting.erase(0, length);
  DWORD written = 0;
  return WriteConsoleW(handle_of(descriptor), wide.data(), static_cast<DWORD>(wide.size()),
                       &written, nullptr) != 0;
}

bool errors_go_to_terminal() { return takes_escapes(_fileno(stderr)); }

void write_to_errors(std::string_view text) {
  if (is_console(_fileno(stderr))) {
    write_to_console(_fileno(stderr), text);
  } else {
    _write(_fileno(stderr), text.data(), static_cast<unsigned>(text.size()));
  }
}

std::optional<std::size_t> terminal_columns() {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(GetStdHandle(STD_OUTPUT_HANDLE), &screen) == 0)
    return std::nullopt;
  return screen.srWindow.Right - screen.srWindow.Left + 1;
}

bool colour_is_welcome() {
  const char* no_colour = std::getenv("NO_COLOR");
  return no_colour == nullptr || *no_colour == 0;
}

}  // namespace vfdtool
