#pragma once

#include "diagram.hpp"

namespace vfdproto {

/// Bits between starts and stops: 'S' and 'P'. Spaces are for the reader.
inline Diagram on_two_wires(std::string_view symbols) {
  std::string clock = "-";
  std::string data = "-";
  bool idle = true;
  for (const char symbol : symbols) {
    if (symbol == ' ') continue;
    const bool is_bit = symbol != 'S' && symbol != 'P';
    clock += is_bit ? "__--" : (symbol == 'S' && idle ? "-----" : "_----");
    idle = symbol == 'P';
    data += is_bit ? std::string(4, symbol) : (symbol == 'S' ? "---__" : "___--");
  }
  return {{Role::clk, clock}, {Role::data, data}};
}

}  // namespace vfdproto
