// Doubles to and from text, in any locale. Apple's and Emscripten's <charconv> have only integers.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vfdproto {

/// Empty unless all of `text` is one decimal number, with no plus sign.
std::optional<double> real_in(std::string_view text);

std::string fixed_point(double value, int decimals);

}  // namespace vfdproto
