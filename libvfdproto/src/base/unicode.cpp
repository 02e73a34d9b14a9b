#include "base/unicode.hpp"

#include "base/format.hpp"

#include <cstdint>

namespace vfdproto {
namespace {

char32_t from_windows_1252(std::uint8_t byte) {
  constexpr std::u32string_view from_0x80 =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte >= 0xA0 ? byte : from_0x80[byte - 0x80U];
}

char32_t decode_sequence(std::string_view sequence) {
  const auto lead = static_cast<std::uint8_t>(sequence[0]);
  char32_t character = sequence.size() == 1 ? lead : lead & (0x7FU >> sequence.size());
  for (const char c : sequence.substr(1)) character = character << 6 | (c & 0x3F);
  return character;
}

}  // namespace

std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<std::uint8_t>(text.front());
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  if (text.size() < length) return 0;
  for (const char c : text.substr(1, length - 1)) {
    if ((c & 0xC0) != 0x80) return 0;
  }
  const char32_t character = decode_sequence(text.substr(0, length));
  const bool overlong = (length == 3 && character < 0x800) || (length == 4 && character < 0x10000);
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  return overlong || surrogate || character > 0x10FFFF ? 0 : length;
}

std::u32string characters_of(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    characters += length == 0 ? from_windows_1252(static_cast<std::uint8_t>(text[0]))
                              : decode_sequence(text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return characters;
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int extra = character < 0x800 ? 1 : (character < 0x10000 ? 2 : 3);
  text += static_cast<char>((0xFF80U >> extra) | (character >> (6 * extra)));
  for (int i = extra - 1; i >= 0; --i)
    text += static_cast<char>(0x80 | (character >> (6 * i) & 0x3F));
}

std::string to_utf8(std::string_view text) {
  std::string result;
  for (const char32_t character : characters_of(text)) append_utf8(result, character);
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char32_t character : characters_of(text)) {
    if (character < 0x20 || (character >= 0x7F && character < 0xA0)) {
      result += formatted("\\x{:02X}", static_cast<unsigned>(character));
    } else {
      append_utf8(result, character);
    }
  }
  return result;
}

}  // namespace vfdproto
