#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

#include <cstdio>
#include "os/terminal.hpp"

namespace vfdtool {

bool errors_go_to_terminal() { return isatty(STDERR_FILENO) != 0; }

void write_to_errors(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

std::optional<std::size_t> terminal_columns() {
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return size.ws_col;
}

bool colour_is_welcome() {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return (no_colour == nullptr || *no_colour == 0) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace vfdtool
