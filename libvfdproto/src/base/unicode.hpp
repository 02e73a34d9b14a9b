#pragma once

#include <string>
#include <string_view>

#include "vfdproto/text.hpp"

namespace vfdproto {

/// Length of the UTF-8 character that starts `text`; 0 if it is malformed.
std::size_t utf8_length(std::string_view text);
/// `text` as UTF-8. Bytes that are not UTF-8 already are read as Windows-1252.
std::string to_utf8(std::string_view text);
/// Splits UTF-8 into characters.
std::u32string characters_of(std::string_view text);
void append_utf8(std::string& text, char32_t character);

}  // namespace vfdproto
