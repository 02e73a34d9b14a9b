#pragma once

#include <fmt/format.h>

#include <string>

namespace vfdproto {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

/// fmt::format(), with the formatting itself compiled once and not in every file.
template <class... Args>
std::string formatted(fmt::format_string<Args...> pattern, Args&&... args) {
#if FMT_VERSION >= 100000
  return format_arguments(pattern.get(), fmt::make_format_args(args...));
#else
  return format_arguments(pattern, fmt::make_format_args(args...));
#endif
}

}  // namespace vfdproto
