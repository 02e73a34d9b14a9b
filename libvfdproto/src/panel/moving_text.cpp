#include "panel/moving_text.hpp"

#include "base/numbers.hpp"
#include "base/unicode.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

/// Text moves along the top row.
std::size_t width_of(const Panel& panel) { return panel.rows().front().size(); }

void require_digits(const Panel& panel) {
  if (panel.has_field())
    fail(
        "text moves over dots a column at a time, and not by characters; use --scroll, or "
        "scroll_frames()");
  if (panel.digits.empty())
    fail("this board has no digits to show text on; give a --board with a panel");
}

/// A point or colon is left out on a digit that lacks the lamp, as it would be on hardware.
std::string spell(const Panel& panel, std::span<const TextCell> cells) {
  std::string text;
  for (std::size_t i = 0; i < std::min(cells.size(), width_of(panel)); ++i) {
    const Digit& digit = panel.digits[i];
    append_utf8(text, cells[i].character);
    if (cells[i].point && digit.has(digit.type().point())) text += '.';
    if (cells[i].colon && digit.has(digit.type().colon())) text += ':';
  }
  return text;
}

std::u32string unescape(std::string_view keys) {
  const std::u32string written = characters_of(keys);
  constexpr std::u32string_view escapes = U"nrtb\\";
  constexpr std::u32string_view escaped = U"\n\r\t\b\\";
  std::u32string codes;
  for (std::size_t i = 0; i < written.size(); ++i) {
    const std::u32string rest = written[i] == U'\\' ? written.substr(i + 1, 3) : U"";
    std::string hex;
    for (const char32_t c : rest.starts_with(U'x') ? rest.substr(1) : U"") append_utf8(hex, c);
    if (const auto code = parse_unsigned(hex, 16); code && hex.size() == 2) {
      codes += static_cast<char32_t>(*code);
      i += 3;
    } else if (!rest.empty() && escapes.find(rest[0]) != std::u32string_view::npos) {
      codes += escaped[escapes.find(written[++i])];
    } else {
      codes += written[i];
    }
  }
  return codes;
}

}  // namespace

Names scrolled(const Panel& panel, std::string_view text) {
  require_digits(panel);
  std::vector<TextCell> cells = split_text(panel, text);
  cells.insert(cells.begin(), width_of(panel) - 1, TextCell());
  Names steps;
  for (std::size_t first = 0; first <= cells.size(); ++first)
    steps.push_back(spell(panel, std::span(cells).subspan(first)));
  return steps;
}

Names typed(const Panel& panel, std::string_view keys) {
  require_digits(panel);
  constexpr char32_t delete_key = 0x7F;
  std::vector<TextCell> cells;
  Names steps;
  for (const char32_t code : unescape(keys)) {
    const Digit& first = panel.digits.front();
    if (code == U'\n') {
      cells.clear();
    } else if (code == delete_key || code == U'\b') {
      if (!cells.empty()) cells.erase(cells.begin());
    } else if (code == U'.' && first.has(first.type().point())) {
      cells.insert(cells.begin(), {U' ', true});
    } else if (code < delete_key && !first.font->shapes_of(code).empty()) {
      cells.insert(cells.begin(), {code});
      if (cells.size() > width_of(panel)) cells.pop_back();
    } else {
      continue;
    }
    steps.push_back(spell(panel, cells));
  }
  if (steps.empty()) steps.emplace_back();
  return steps;
}

}  // namespace vfdproto
