#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "panel/dot_field.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

bool is_wired(const Digit& digit, const Shape& shape) {
  for (std::size_t i = 0; i < digit.type().strokes(); ++i) {
    if (shape[i] && !digit.has(i)) return false;
  }
  return true;
}

void draw_cell(const Digit& digit, std::size_t number, const TextCell& cell, Picture& picture) {
  const std::vector<Shape>& shapes = digit.font->shapes_of(cell.character);
  const auto shape = std::find_if(shapes.begin(), shapes.end(),
                                  [&](const Shape& each) { return is_wired(digit, each); });
  if (shape == shapes.end()) {
    std::string character;
    append_utf8(character, cell.character);
    const bool mark = cell.character == U'.' || cell.character == U':';
    fail("the panel cannot draw {} (U+{:04X}) on digit {}: {}", quote(character),
         static_cast<unsigned>(cell.character), number + 1,
         !shapes.empty() ? "it needs a segment that is not wired"
         : mark          ? formatted("the digit before it has no free \"{}\" segment",
                            cell.character == U'.' ? "dp" : "colon")
                : formatted("the {} font lacks it; add it under \"font\" in the board file",
                            digit.type().name));
  }
  for (std::size_t i = 0; i < digit.type().strokes(); ++i) {
    if ((*shape)[i]) picture[digit.lamps[i]] = Cell::high;
  }
  if (cell.point) picture[digit.lamps[digit.type().point()]] = Cell::high;
  if (cell.colon) picture[digit.lamps[digit.type().colon()]] = Cell::high;
}

/// A character, and the point or comma that shares its place.
struct MarkedCharacter {
  char32_t character;
  char32_t mark = 0;
};

std::vector<MarkedCharacter> with_marks_joined(std::string_view text, bool has_marks) {
  std::vector<MarkedCharacter> cells;
  for (const char32_t character : characters_of(text)) {
    const bool is_mark = has_marks && (character == U'.' || character == U',');
    if (!is_mark || cells.empty() || cells.back().mark != 0)
      cells.push_back({is_mark ? U' ' : character});
    if (is_mark) cells.back().mark = character;
  }
  return cells;
}

void draw_row(const Panel& panel, std::span<const Digit> row, std::string_view text,
              Alignment align, Picture& picture) {
  const auto characters = with_marks_joined(text, row.front().comma_lamp != Digit::unwired);
  if (characters.size() > row.size())
    fail(
        "the text {} does not fit: it needs {} characters and a row has {}; shorten it, or add "
        "--scroll",
        quote(text), characters.size(), row.size());
  const std::size_t spare = row.size() - characters.size();
  std::size_t place =
      align == Alignment::left ? 0 : (align == Alignment::center ? spare / 2 : spare);
  for (const auto& [character, mark] : characters) {
    const auto code = panel.characters->code_of(character);
    if (!code) {
      std::string written;
      append_utf8(written, character);
      fail(
          "the chip has no character {} (U+{:04X}); leave it out, or name its code under \"codes\" "
          "in a board file",
          quote(written), static_cast<unsigned>(character));
    }
    const Digit& digit = row[place++];
    panel.show_code(digit, code, {}, picture);
    if (mark != 0) picture[digit.lamps[digit.type().point()]] = Cell::high;
    if (mark == U',') picture[digit.comma_lamp] = Cell::high;
  }
}

void draw_characters(const Panel& panel, std::string_view text, Alignment align, Picture& picture) {
  const auto rows = panel.rows();
  const auto texts = rows_of(text);
  if (texts.size() > rows.size())
    fail("the text has {} rows, and the panel has {}; remove some", texts.size(), rows.size());
  for (std::size_t i = 0; i < texts.size(); ++i) draw_row(panel, rows[i], texts[i], align, picture);
}

}  // namespace

std::vector<TextCell> split_text(const Panel& panel, std::string_view text, std::size_t first) {
  const auto digit_at = [&](std::size_t cell) -> const Digit& {
    return panel.digits[std::min(first + cell, panel.digits.size() - 1)];
  };
  std::vector<TextCell> cells;
  for (const char32_t character : characters_of(text)) {
    const auto attach = [&](std::size_t index, TextCell& cell) {
      const Digit& digit = digit_at(index);
      if (character == U'.' && !cell.point && !cell.colon && digit.has(digit.type().point()))
        return cell.point = true;
      if (character == U':' && !cell.colon && digit.has(digit.type().colon()))
        return cell.colon = true;
      return false;
    };
    if (!cells.empty() && attach(cells.size() - 1, cells.back())) continue;
    TextCell cell;
    if (!attach(cells.size(), cell)) cell.character = character;
    cells.push_back(cell);
  }
  return cells;
}

void draw_text(const Panel& panel, std::string_view text, Alignment align, Picture& picture) {
  if (panel.characters) return draw_characters(panel, text, align, picture);
  if (panel.has_field()) return draw_field_text(panel.field, text, align, picture);
  const std::size_t width = panel.digits.size();
  if (width == 0)
    fail("this board has no digits to show text on; give a --board with a panel, or name outputs");
  const auto fits = [&](std::size_t first) {
    return first + split_text(panel, text, first).size() <= width;
  };
  std::size_t first = 0;
  if (align != Alignment::left) {
    for (first = width; first > 0 && !fits(first);) --first;
    if (align == Alignment::center && fits(first / 2)) first /= 2;
  }
  const std::vector<TextCell> cells = split_text(panel, text, first);
  for (std::size_t i = 0; i < cells.size() && first + i < width; ++i)
    draw_cell(panel.digits[first + i], first + i, cells[i], picture);
  if (first + cells.size() > width) {
    fail(
        "the text {} does not fit: it needs {} digits and the panel has {}; shorten it, or add "
        "--scroll",
        quote(text), cells.size(), width);
  }
}

void draw_segments(const Panel& panel, const Names& segments, Picture& picture) {
  if (panel.characters)
    fail(
        "a character chip takes text, not segments; for shapes of your own, give \"glyphs\" and "
        "\"ram\"");
  if (segments.size() > panel.digits.size())
    fail("segments are given for {}, but the panel has {}", counted(segments.size(), "digit"),
         panel.digits.size());
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const Digit& digit = panel.digits[i];
    if (trim(segments[i]) == "?") {
      for (const std::size_t lamp : digit.lamps) {
        if (lamp != Digit::unwired) picture[lamp] = Cell::unseen;
      }
      continue;
    }
    for (const std::string& name : words(segments[i], ",")) {
      const auto segment = find_name(digit.type().segments, name);
      if (!segment || !digit.has(*segment)) {
        Names wired;
        for (std::size_t each = 0; each < digit.lamps.size(); ++each) {
          if (digit.has(each)) wired.push_back(digit.type().segments[each]);
        }
        fail("digit {} has no segment {}; {}", i + 1, quote(name), suggest(name, wired));
      }
      picture[digit.lamps[*segment]] = Cell::high;
    }
  }
}

void draw_icons(const Panel& panel, const Names& icons, Picture& picture) {
  for (const std::string& name : icons) {
    auto icon = find_name(panel.icons, name);
    if (!icon) icon = find_name(panel.icons, trim(name));
    if (!icon) fail("unknown icon {}; {}", quote(name), suggest(name, panel.icons));
    picture[panel.icon_lamps[*icon]] = Cell::high;
  }
}

}  // namespace vfdproto
