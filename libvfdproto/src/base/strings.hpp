// ASCII-only text helpers: no locale takes part.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vfdproto/frame.hpp"
#include "vfdproto/text.hpp"

namespace vfdproto {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }

std::string lower(std::string_view text);
std::string upper(std::string_view text);
/// Lower case, letters and digits only: "DI/O" and "dio" are one pin.
std::string squeezed(std::string_view text);
bool same_name(std::string_view a, std::string_view b);
std::string_view trim(std::string_view text);

/// Splits at `separator` and trims; keeps empty parts.
Names split(std::string_view text, char separator);
/// Splits at line feeds, and keeps every space.
std::vector<std::string_view> rows_of(std::string_view text);
/// Splits at white space and at any of `separators`; drops empty parts.
Names words(std::string_view text, std::string_view separators = "");
std::string join(const Names& parts, std::string_view separator);

std::string replaced(std::string text, std::string_view from, std::string_view to);

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return std::find(std::begin(range), std::end(range), value) != std::end(range);
}

/// The place of `name` in `names`: an exact match, or else one in another letter case.
std::optional<std::size_t> find_name(const Names& names, std::string_view name);

/// The edits of one letter that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// Joins names, with numbered runs shortened: "OUT1..OUT33".
std::string summarize(const Names& names);
/// "1 clock", "2 clocks".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace vfdproto
