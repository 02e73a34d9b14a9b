#include "io/markup.hpp"

#include "base/unicode.hpp"

namespace vfdproto {

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char32_t character : characters_of(text)) {
    std::string spelled;
    append_utf8(spelled, character == 0xFFFE || character == 0xFFFF ? 0xFFFD : character);
    switch (character) {
      case U'&': escaped += "&amp;"; break;
      case U'<': escaped += "&lt;"; break;
      case U'>': escaped += "&gt;"; break;
      case U'"': escaped += "&quot;"; break;
      case U'\'': escaped += "&#39;"; break;
      case U'\n': escaped += "&#10;"; break;
      default: escaped += printable(spelled);  // XML cannot hold most control characters at all.
    }
  }
  return escaped;
}

}  // namespace vfdproto
