#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "panel/dot_field.hpp"
#include "panel/text.hpp"

namespace vfdproto {

std::optional<Shape> shape_in(const Digit& digit, const Picture& picture) {
  Shape shape;
  const std::size_t strokes = digit.type().strokes();
  for (std::size_t i = 0; i < digit.lamps.size(); ++i) {
    const Cell lamp = digit.has(i) ? picture[digit.lamps[i]] : Cell::low;
    if (lamp == Cell::unseen) return std::nullopt;
    if (lamp == Cell::high && i < strokes) shape.set(i);
  }
  return shape;
}

namespace {

bool is_figure(char32_t c) { return c >= U'0' && c <= U'9'; }
bool is_alphabetic(char32_t c) { return c < 0x80 && is_letter(static_cast<char>(c)); }

struct DigitReading {
  char32_t character = U'?';
  char32_t letter = 0;  ///< What a figure could also be.
};

DigitReading reading_of(const Digit& digit, const std::optional<Shape>& shape) {
  const std::u32string_view readings = shape ? digit.font->readings_of(*shape) : U"";
  if (readings.empty()) {
    const char32_t nearest = shape ? digit.font->nearest_to(*shape) : 0;
    return {nearest != 0 ? nearest : U'?'};
  }
  const auto* letter = std::find_if(readings.begin(), readings.end(), is_alphabetic);
  return {readings[0], is_figure(readings[0]) && letter != readings.end() ? *letter : 0};
}

/// Three figures or more beside one letter: LOSS has one vowel, as a word would; E100 has three.
bool reads_as_word(std::span<const DigitReading> run) {
  const auto vowels = std::count_if(run.begin(), run.end(), [](const DigitReading& each) {
    return each.letter == U'O' || each.letter == U'I';
  });
  return vowels == 1;
}

/// Figures turn into letters where a word's sure letters outweigh them: HELLO, but E01 and 25C.
void settle_word(std::span<DigitReading> word) {
  const auto sure_letter = [&](std::size_t i) {
    return i < word.size() && is_alphabetic(word[i].character);
  };
  const auto sure_figure = [&](std::size_t i) {
    return i < word.size() && word[i].letter == 0 && is_figure(word[i].character);
  };
  const auto letters = static_cast<std::size_t>(
      std::count_if(word.begin(), word.end(),
                    [](const DigitReading& each) { return is_alphabetic(each.character); }));
  for (std::size_t first = 0; first < word.size(); ++first) {
    std::size_t end = first;
    while (end < word.size() && word[end].letter != 0) ++end;
    const std::span<DigitReading> run = word.subspan(first, end - first);
    const bool enclosed = sure_letter(first - 1) && sure_letter(end);
    // Z and q are too rare to outweigh a 2 or a 9 at the edge of a word.
    const bool rare = std::any_of(run.begin(), run.end(), [](const DigitReading& each) {
      return each.letter == U'Z' || each.letter == U'q';
    });
    const bool outweighed = letters >= std::min<std::size_t>(run.size(), 2) ||
                            (letters == 1 && run.size() > 2 && reads_as_word(run));
    if (enclosed || (outweighed && !rare && !sure_figure(first - 1) && !sure_figure(end))) {
      for (DigitReading& each : run) each.character = each.letter;
    }
    first = end;
  }
}

char32_t character_in(const Panel& panel, const Digit& digit, const Picture& picture) {
  const auto code = digit.code_in(picture);
  if (code && panel.characters->is_glyph(*code))
    return reading_of(digit, shape_in(digit, picture)).character;
  const char32_t character = code ? panel.characters->character_of(*code) : 0;
  return character != 0 ? character : U'?';
}

std::string read_characters(const Panel& panel, const Picture& picture) {
  std::string text;
  for (const std::span<const Digit> row : panel.rows()) {
    if (!text.empty()) text += '\n';
    for (const Digit& digit : row) {
      append_utf8(text, character_in(panel, digit, picture));
      if (digit.is_lit(digit.type().point(), picture))
        text += picture[digit.comma_lamp] == Cell::high ? ',' : '.';
    }
  }
  return text;
}

/// Without the spaces that end each row, and the empty rows that end the text.
std::string without_padding(std::string_view text) {
  std::string result;
  for (const std::string_view row : rows_of(text))
    result.append(row.substr(0, row.find_last_not_of(' ') + 1)).append("\n");
  return result.erase(result.find_last_not_of('\n') + 1);
}

TextFit fit_of_characters(const Panel& panel, const Picture& picture, std::string_view text) {
  if (without_padding(read_characters(panel, picture)) != without_padding(text))
    return TextFit::differs;
  TextFit fit = TextFit::exact;
  for (const Digit& digit : panel.digits) {
    const auto code = digit.code_in(picture);
    if (!code || panel.characters->character_of(*code) != 0) continue;
    const auto shape = shape_in(digit, picture);
    const bool in_font = shape && !digit.font->readings_of(*shape).empty();
    const bool is_read = character_in(panel, digit, picture) != U'?';
    fit = std::min(fit,
                   in_font ? TextFit::variant : (is_read ? TextFit::nearest : TextFit::illegible));
  }
  return fit;
}

/// A text does not say where on the field it stands, so any place will do.
TextFit fit_on_field(const Panel& panel, const Picture& picture, std::string_view text) {
  const auto read = read_field_text(panel.field, picture);
  if (!read || trim(*read) != trim(text)) return TextFit::differs;
  return contains(*read, '?') ? TextFit::illegible : TextFit::variant;
}

TextFit fit_of_digit(const Digit& digit, const Picture& picture, const TextCell& cell) {
  const auto shape = shape_in(digit, picture);
  if (!shape) return cell.character == U'?' ? TextFit::exact : TextFit::differs;
  if (cell.point != digit.is_lit(digit.type().point(), picture) ||
      cell.colon != digit.is_lit(digit.type().colon(), picture))
    return TextFit::differs;
  const std::vector<Shape>& shapes = digit.font->shapes_of(cell.character);
  if (contains(shapes, *shape)) return shapes.front() == *shape ? TextFit::exact : TextFit::variant;
  if (!digit.font->readings_of(*shape).empty()) return TextFit::differs;
  if (cell.character == U'?') return TextFit::illegible;
  return digit.font->nearest_to(*shape) == cell.character ? TextFit::nearest : TextFit::differs;
}

}  // namespace

std::string read_text(const Panel& panel, const Picture& picture) {
  if (panel.characters) return read_characters(panel, picture);
  if (panel.has_field()) return read_field_text(panel.field, picture).value_or("?");
  std::vector<DigitReading> readings;
  readings.reserve(panel.digits.size());
  for (const Digit& digit : panel.digits)
    readings.push_back(reading_of(digit, shape_in(digit, picture)));
  for (auto first = readings.begin(); first != readings.end();) {
    const auto end = std::find_if(first, readings.end(), [](const DigitReading& each) {
      return !is_figure(each.character) && !is_alphabetic(each.character);
    });
    settle_word({&*first, static_cast<std::size_t>(end - first)});
    first = end == readings.end() ? end : end + 1;
  }
  std::string text;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const Digit& digit = panel.digits[i];
    append_utf8(text, readings[i].character);
    if (digit.is_lit(digit.type().point(), picture)) text += '.';
    if (digit.is_lit(digit.type().colon(), picture)) text += ':';
  }
  return text;
}

Names read_segments(const Panel& panel, const Picture& picture) {
  Names segments(panel.digits.size());
  for (std::size_t number = 0; number < segments.size(); ++number) {
    const Digit& digit = panel.digits[number];
    const Names& names = digit.type().segments;
    std::string& lit = segments[number];
    for (std::size_t i = 0; i < digit.lamps.size(); ++i) {
      const Cell lamp = digit.has(i) ? picture[digit.lamps[i]] : Cell::low;
      if (lamp == Cell::unseen) {
        lit.assign(1, '?');
        break;
      }
      if (lamp != Cell::high) continue;
      if (!lit.empty()) lit += ' ';
      lit += names[i];
    }
  }
  return segments;
}

Names read_icons(const Panel& panel, const Picture& picture) {
  Names icons;
  for (std::size_t i = 0; i < panel.icons.size(); ++i) {
    if (picture[panel.icon_lamps[i]] == Cell::high) icons.push_back(panel.icons[i]);
  }
  return icons;
}

TextFit fit_of(const Panel& panel, const Picture& picture, std::string_view text) {
  if (panel.has_field()) return fit_on_field(panel, picture, text);
  if (panel.digits.empty()) return TextFit::differs;
  if (panel.characters) return fit_of_characters(panel, picture, text);
  std::vector<TextCell> cells = split_text(panel, text);
  while (cells.size() > panel.digits.size() && cells.back().character == U' ' &&
         !cells.back().point)
    cells.pop_back();
  if (cells.size() > panel.digits.size()) return TextFit::differs;
  cells.resize(panel.digits.size());
  TextFit fit = TextFit::exact;
  for (std::size_t i = 0; i < cells.size(); ++i)
    fit = std::min(fit, fit_of_digit(panel.digits[i], picture, cells[i]));
  return fit;
}

bool text_tells_all(const Panel& panel, const Picture& picture) {
  return fit_of(panel, picture, read_text(panel, picture)) == TextFit::exact;
}

}  // namespace vfdproto
