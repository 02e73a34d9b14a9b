#pragma once

#include <cstring>

namespace vfdproto {

/// std::bit_cast, which Emscripten's standard library lacks.
template <class To, class From>
To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

}  // namespace vfdproto
