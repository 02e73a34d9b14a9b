#include "panel/font.hpp"

#include "base/embedded.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/json_reader.hpp"

namespace vfdproto {

Font::Font(DigitType type) : type_(std::move(type)) {
  std::string name = type_.name;
  if (type_.columns >= 3 && type_.rows >= 5)
    name = type_.columns >= 5 && type_.rows >= 7 ? "5x7" : "3x5";
  const std::string path = formatted("fonts/{}.json", name);
  const Json characters = parse_json(embedded_text(path).value_or(R"({" ": ""})"), path);
  for (const Json& entry : characters.members()) add_character(entry, false);
}

void Font::add(const Json& characters) {
  for (auto entry = characters.members().rbegin(); entry != characters.items.rend(); ++entry)
    add_character(*entry, true);
}

void Font::add_character(const Json& entry, bool first) {
  const std::u32string key = characters_of(entry.key);
  if (key.size() != 1)
    entry.fail_here("a font's key is one character, or a digit type such as \"7seg\"");
  std::vector<Shape>& shapes = shapes_[key[0]];
  std::ptrdiff_t place = 0;
  for (const std::string& text : entry.strings()) {
    const Shape shape = read_shape(entry, text);
    shapes.insert(shapes.begin() + place++, shape);
    std::u32string& readings = readings_[shape];
    readings.insert(first ? 0 : readings.size(), key);
  }
}

/// Segment names; or for dots, rows such as "#...# .#.#.", set at the top and centred.
Shape Font::read_shape(const Json& entry, const std::string& text) const {
  if (type_.columns == 0 || text.find_first_not_of(".# ") != std::string::npos) {
    Names others;
    const Shape shape = type_.shape_of(text, others);
    if (others.empty()) return shape;
    entry.fail_here("{} has no stroke {}; {}", type_.name, quote(others[0]),
                    suggest(others[0], {type_.segments.begin(), type_.segments.end() - 2}));
  }
  const Names rows = words(text);
  Shape shape;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t width = rows[row].size();
    if (row >= type_.rows || width > type_.columns || width != rows[0].size()) {
      entry.fail_here("give at most {} rows, all of one width, of at most {} dots", type_.rows,
                      type_.columns);
    }
    for (std::size_t i = 0; i < width; ++i)
      shape[row * type_.columns + (type_.columns - width) / 2 + i] = rows[row][i] == '#';
  }
  return shape;
}

const std::vector<Shape>& Font::shapes_of(char32_t character) const {
  static const std::vector<Shape> none;
  auto found = shapes_.find(character);
  if (found == shapes_.end() && character < 0x80 && is_letter(static_cast<char>(character)))
    found = shapes_.find(character ^ 0x20);
  return found == shapes_.end() ? none : found->second;
}

std::u32string_view Font::readings_of(const Shape& shape) const {
  const auto found = readings_.find(shape);
  return found == readings_.end() ? std::u32string_view() : found->second;
}

}  // namespace vfdproto
