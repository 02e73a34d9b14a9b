#include "panel/font.hpp"

#include "base/embedded.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/json_reader.hpp"

namespace vfdproto {

namespace {

/// Segment names; or for dots, rows such as "#...# .#.#.", set at the top and centred.
Shape read_shape(const DigitType& type, const Json& entry, const std::string& text) {
  if (type.columns == 0 || text.find_first_not_of(".# ") != std::string::npos) {
    Names others;
    const Shape shape = type.shape_of(text, others);
    if (others.empty()) return shape;
    entry.fail_here("{} has no stroke {}; {}", type.name, quote(others[0]),
                    suggest(others[0], {type.segments.begin(), type.segments.end() - 2}));
  }
  const Names rows = words(text);
  Shape shape;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t width = rows[row].size();
    if (row >= type.rows || width > type.columns || width != rows[0].size()) {
      entry.fail_here("give at most {} rows, all of one width, of at most {} dots", type.rows,
                      type.columns);
    }
    for (std::size_t i = 0; i < width; ++i)
      shape[row * type.columns + (type.columns - width) / 2 + i] = rows[row][i] == '#';
  }
  return shape;
}

std::string font_name_for(const DigitType& type) {
  if (type.columns < 3 || type.rows < 5) return type.name;
  return type.columns >= 5 && type.rows >= 7 ? "5x7" : "3x5";
}

/// An empty object if there is none.
Json font_file(const std::string& name) {
  const std::string path = formatted("fonts/{}.json", name);
  return parse_json(embedded_text(path).value_or("{}"), path);
}

/// The top and the bottom of a 16-segment digit are two strokes each.
std::string split_strokes(const std::string& strokes) {
  Names names = words(strokes);
  for (std::string& name : names)
    name = name == "a" || name == "d" ? formatted("{0}1 {0}2", name) : name;
  return join(names, " ");
}

}  // namespace

Font::Font(DigitType type) : type_(std::move(type)) {
  Json characters = font_file(font_name_for(type_));
  if (characters.items.empty()) characters.set(" ", Json::of(std::string()));
  for (const Json& entry : characters.members()) add_character(entry, false);
}

ShapeMatcher Font::make_matcher() const {
  ShapeMatcher matcher(type_);
  for (const auto& [shape, character] : own_shapes_) matcher.add(character, shape, type_);
  const auto add_file = [&](const std::string& name, const DigitType& drawn_for) {
    const Json file = font_file(name);
    for (const Json& entry : file.items) {
      for (const std::string& text : entry.strings()) {
        const std::string strokes = drawn_for.name == "16seg" ? split_strokes(text) : text;
        matcher.add(characters_of(entry.key).front(), read_shape(drawn_for, entry, strokes),
                    drawn_for);
      }
    }
  };
  const std::string name = font_name_for(type_);
  const DigitType drawn_for = DigitType::named(name).value_or(type_);
  add_file(name, drawn_for);
  add_file("variants/" + name, drawn_for);
  if (name == "5x7") add_file("variants/4x7", drawn_for);
  if (name == "16seg") add_file("variants/14seg", drawn_for);
  return matcher;
}

char32_t Font::nearest_to(const Shape& shape) const {
  // On seven segments, any one stroke makes another character.
  if (type_.strokes() <= 7) return 0;
  constexpr std::size_t most_remembered = 4096;
  const std::lock_guard lock(mutex_);
  if (const auto known = nearest_.find(shape); known != nearest_.end()) return known->second;
  if (!matcher_) matcher_ = make_matcher();
  if (nearest_.size() == most_remembered) nearest_.clear();
  return nearest_[shape] = matcher_->nearest(shape);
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
    const Shape shape = read_shape(type_, entry, text);
    if (first) own_shapes_.emplace_back(shape, key[0]);
    shapes.insert(shapes.begin() + place++, shape);
    std::u32string& readings = readings_[shape];
    readings.insert(first ? 0 : readings.size(), key);
  }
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
