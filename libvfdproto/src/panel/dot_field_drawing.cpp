#include <algorithm>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "panel/dot_field.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t space_columns = 3;

/// The rows of one line of text.
Names typeset(const Font& font, std::string_view text) {
  const DigitType& type = font.type();
  Names rows(type.rows);
  for (const char32_t character : characters_of(text)) {
    const std::vector<Shape>& shapes = font.shapes_of(character);
    if (shapes.empty()) {
      std::string written;
      append_utf8(written, character);
      fail(
          "the panel cannot draw {} (U+{:04X}): the {} font lacks it; add it under \"font\" in the "
          "board file",
          quote(written), static_cast<unsigned>(character), type.name);
    }
    std::size_t first = type.columns;
    std::size_t end = 0;
    for (std::size_t dot = 0; dot < type.strokes(); ++dot) {
      if (!shapes[0][dot]) continue;
      first = std::min(first, dot % type.columns);
      end = std::max(end, dot % type.columns + 1);
    }
    for (std::size_t row = 0; row < type.rows; ++row) {
      rows[row].append((rows[row].empty() ? 0 : 1) + (end == 0 ? space_columns : 0), '.');
      for (std::size_t column = first; column < end; ++column)
        rows[row] += shapes[0][row * type.columns + column] ? '#' : '.';
    }
  }
  return rows;
}

}  // namespace

void draw_dots(const DotField& field, const Names& rows, Picture& picture) {
  if (field.size() == 0) fail("this board has no field of dots; give text or segments");
  if (rows.size() > field.rows)
    fail("dots has {}, and the panel {}; remove some", counted(rows.size(), "row"), field.rows);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::string& dots = rows[row];
    if (dots.size() > field.columns || dots.find_first_not_of("#.? ") != std::string::npos)
      fail("row {} of dots is {}; give up to {} of \"#\" and \".\"", row + 1, quote(dots),
           field.columns);
    for (std::size_t column = 0; column < dots.size(); ++column)
      picture[row * field.columns + column] =
          dots[column] == '#' ? Cell::high : (dots[column] == '?' ? Cell::unseen : Cell::low);
  }
}

void draw_field_text(const DotField& field, std::string_view text, Alignment align,
                     Picture& picture) {
  const auto lines = rows_of(text);
  const std::size_t room = field.rows / field.font->type().rows;
  if (lines.size() > room)
    fail("the text has {} rows, and the panel has room for {}; remove some", lines.size(), room);
  Names rows;
  for (const std::string_view line : lines) {
    for (const std::string& row :
         typeset(*field.font, line.substr(0, line.find_last_not_of(' ') + 1))) {
      if (row.size() > field.columns)
        fail(
            "the text {} does not fit: it needs {} columns and the panel has {}; shorten it, or "
            "add --scroll",
            quote(line), row.size(), field.columns);
      const std::size_t spare = field.columns - row.size();
      rows.push_back(std::string(align == Alignment::left
                                     ? 0
                                     : (align == Alignment::center ? spare / 2 : spare),
                                 '.') +
                     row);
    }
  }
  draw_dots(field, rows, picture);
}

std::vector<Names> scrolled_dots(const DotField& field, std::string_view text) {
  Names banner = typeset(*field.font, text);
  for (std::string& row : banner) row.insert(0, field.columns - 1, '.');
  std::vector<Names> steps(banner[0].size() + 1);
  for (std::size_t first = 0; first < steps.size(); ++first) {
    for (const std::string& row : banner) steps[first].push_back(row.substr(first, field.columns));
  }
  return steps;
}

}  // namespace vfdproto
