#pragma once

#include <string>
#include <string_view>

namespace vfdproto {

/// Terminal colours, or none.
struct TerminalColours {
  bool enabled = false;

  [[nodiscard]] std::string paint(std::string_view code, std::string_view text) const {
    return enabled ? std::string("\x1b[").append(code).append("m").append(text).append("\x1b[0m")
                   : std::string(text);
  }
  [[nodiscard]] std::string faint(std::string_view text) const { return paint("2", text); }
  [[nodiscard]] std::string glowing(std::string_view text) const { return paint("1;96", text); }
  [[nodiscard]] std::string changed(std::string_view text) const { return paint("1;33", text); }
};

}  // namespace vfdproto
