#include <algorithm>
#include <bit>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "panel/dot_field.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t largest_glyph = 16;

/// The columns of one line of text. Bit n is row n.
using Columns = std::vector<unsigned>;

/// Lit columns with a blank one on either side.
struct Glyph {
  std::size_t first;
  std::size_t end;
  char32_t character = 0;

  [[nodiscard]] std::size_t width() const { return end - first; }
};

Columns columns_of(const DotField& field, const Picture& picture, std::size_t top,
                   std::size_t height) {
  Columns columns(field.columns);
  for (std::size_t dot = 0; dot < height * field.columns; ++dot)
    columns[dot % field.columns] |=
        picture[top * field.columns + dot] == Cell::high ? 1U << dot / field.columns : 0;
  return columns;
}

/// 0 if they are no character.
char32_t character_of(const DotField& field, std::span<const unsigned> columns) {
  const auto height =
      static_cast<std::size_t>(std::bit_width(*std::max_element(columns.begin(), columns.end())));
  for (const Font* font : {field.font.get(), field.large_font.get()}) {
    const DigitType& type = font->type();
    if (columns.size() > type.columns || height > type.rows) continue;
    Shape shape;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      for (std::size_t row = 0; row < height; ++row)
        shape[row * type.columns + (type.columns - columns.size()) / 2 + column] =
            (columns[column] >> row & 1) != 0;
    }
    const std::u32string_view readings = font->readings_of(shape);
    return readings.empty() ? font->nearest_to(shape) : readings[0];
  }
  return 0;
}

std::vector<Glyph> glyphs_in(const DotField& field, const Columns& columns) {
  std::vector<Glyph> glyphs;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (columns[column] == 0) continue;
    if (glyphs.empty() || glyphs.back().end != column) glyphs.push_back({column, column});
    ++glyphs.back().end;
  }
  const auto read = [&](std::size_t first, std::size_t end) {
    return character_of(field, std::span(columns).subspan(first, end - first));
  };
  for (std::size_t i = 0; i < glyphs.size(); ++i) {
    Glyph& glyph = glyphs[i];
    // A quotation mark has a blank column of its own.
    if (i + 1 < glyphs.size() && glyphs[i + 1].end - glyph.first == 3 &&
        read(glyph.first, glyph.first + 3) == U'"') {
      glyph.end += 2;
      glyphs.erase(glyphs.begin() + static_cast<std::ptrdiff_t>(i) + 1);
    }
    // What is left of a letter that scrolls off the edge would pass for a bar or a point.
    const bool may_be_cut = glyph.width() < 3 && (glyph.first == 0 || glyph.end == columns.size());
    glyph.character = may_be_cut ? 0 : read(glyph.first, glyph.end);
  }
  return glyphs;
}

/// Narrow fonts draw l and I as a bare bar. Its word tells which.
void settle_bars(std::string& text) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  for (std::size_t at = text.find('|'); at != std::string::npos; at = text.find('|', at + 1)) {
    const char before = at > 0 ? text[at - 1] : ' ';
    const std::size_t next = text.find_first_not_of('|', at);
    const char after = next != std::string::npos ? text[next] : ' ';
    if (is_letter(before) || is_letter(after))
      text[at] = is_small(before) || is_small(after) ? 'l' : 'I';
  }
}

/// In a font of fixed pitch, narrow characters leave gaps too, so their middles must be far apart.
std::string spelled(const DotField& field, const std::vector<Glyph>& glyphs) {
  std::size_t usual_gap = glyphs.size() > 2 ? 3 : 1;
  std::size_t widest = field.font->type().columns;
  for (std::size_t i = 0; i < glyphs.size(); ++i) {
    if (i > 0) usual_gap = std::min(usual_gap, glyphs[i].first - glyphs[i - 1].end);
    if (glyphs[i].character != 0) widest = std::max(widest, glyphs[i].width());
  }
  std::string text;
  for (std::size_t i = 0; i < glyphs.size(); ++i) {
    if (i > 0) {
      const std::size_t gap = glyphs[i].first - glyphs[i - 1].end;
      const std::size_t apart = gap + (glyphs[i].width() + glyphs[i - 1].width()) / 2;
      if (gap >= usual_gap + 2 && (apart > widest + usual_gap || gap >= usual_gap + 4))
        text.append(std::max<std::size_t>((gap - usual_gap) / 4, 1), ' ');
    }
    append_utf8(text, glyphs[i].character != 0 ? glyphs[i].character : U'?');
  }
  settle_bars(text);
  return text;
}

struct FieldReading {
  Names lines;
  std::size_t read = 0;
  std::size_t unread = 0;

  void add_line(const DotField& field, Columns columns) {
    unsigned lit_rows = 0;
    for (const unsigned column : columns) lit_rows |= column;
    // Hosts put a line at any height. Only one as tall as a capital shows where its top is.
    const int top = lit_rows == 0 ? 0 : std::countr_zero(lit_rows);
    const auto bottom = static_cast<int>(std::bit_width(lit_rows));
    const int capital = std::min(static_cast<int>(field.font->type().rows), 7);
    for (unsigned& column : columns) column >>= std::clamp(bottom - capital, 0, top);
    const std::vector<Glyph> glyphs = glyphs_in(field, columns);
    for (const Glyph& glyph : glyphs) ++(glyph.character != 0 ? read : unread);
    lines.push_back(spelled(field, glyphs));
  }
};

}  // namespace

Names read_dots(const DotField& field, const Picture& picture) {
  Names rows(field.rows);
  for (std::size_t dot = 0; dot < field.size(); ++dot)
    rows[dot / field.columns] += ".#?."[static_cast<std::size_t>(picture[dot])];
  return rows;
}

std::optional<std::string> read_field_text(const DotField& field, const Picture& picture) {
  if (contains(std::span(picture).first(field.size()), Cell::unseen)) return std::nullopt;
  const std::size_t height = field.font->type().rows;
  const std::size_t count = field.rows / height;
  FieldReading best;
  for (std::size_t line = 0; line < count; ++line) {
    const std::size_t top = line * height;
    best.add_line(
        field,
        columns_of(field, picture, top,
                   line + 1 < count ? height : std::min(field.rows - top, 2 * largest_glyph)));
  }
  if (count > 1 && best.unread > 0 && field.rows <= 2 * largest_glyph) {
    FieldReading whole;
    whole.add_line(field, columns_of(field, picture, 0, field.rows));
    if (whole.unread < best.unread) best = std::move(whole);
  }
  if (best.unread > best.read) return std::nullopt;
  std::string text = join(best.lines, "\n");
  return text.erase(text.find_last_not_of('\n') + 1);
}

}  // namespace vfdproto
