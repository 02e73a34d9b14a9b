// Cutting up and joining what the user typed.
#pragma once

#include <fmt/format.h>

#include "vfdproto/vfdproto.hpp"

namespace vfdtool {

using namespace vfdproto;

[[noreturn]] void fail_with(fmt::string_view pattern, fmt::format_args arguments);

/// Throws an Error with this message, in which each {} stands for an argument.
template <class... Args>
[[noreturn]] void fail(const char* pattern, const Args&... args) {
  fail_with(pattern, fmt::make_format_args(args...));
}

std::string trimmed(std::string_view text);
/// Cuts at each of `separators` and trims. Empty parts are kept.
Names parts_of(std::string_view text, std::string_view separators);
/// The same without the empty parts.
Names filled_parts_of(std::string_view text, std::string_view separators);
std::string joined(const Names& parts, std::string_view separator);

/// The place of `word`, in any letter case, among `choices` in small letters.
std::optional<std::size_t> place_among(const Names& choices, std::string word);

}  // namespace vfdtool
