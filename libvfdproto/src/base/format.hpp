#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace vfdproto {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

template <class Pattern>
std::string_view pattern_of(const Pattern& pattern) {
#if FMT_VERSION >= 100000
  const fmt::string_view text = pattern.get();
#else
  const fmt::string_view text = pattern;
#endif
  return {text.data(), text.size()};
}

/// fmt::format(), with the formatting itself compiled once and not in every file.
template <class... Args>
std::string formatted(fmt::format_string<Args...> pattern, Args&&... args) {
  return format_arguments(pattern_of(pattern), fmt::make_format_args(args...));
}

}  // namespace vfdproto
