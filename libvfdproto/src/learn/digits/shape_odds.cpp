#include "learn/digits/shape_odds.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct WeightedShape {
  char32_t character;
  Strokes strokes;
  float chance;
};

float chance_of(char32_t character) {
  const char c = character < 0x80 ? static_cast<char>(character) : '\'';
  if (is_digit(c)) return 0.055F;
  if (c == ' ' || c == '-') return 0.025F;
  if (!is_letter(c)) return c == '_' || character == U'°' ? 0.004F : 0.0004F;
  const std::size_t rank = std::string_view("eaotlrnsicdpuhfbmygwvkxjzq").find(lower(c));
  return (c == lower(c) ? 0.008F : 0.022F) * std::pow(0.92F, static_cast<float>(rank));
}

/// A seven-segment shape on more segments lights both halves of each split stroke.
Strokes widened(Strokes narrow, const DigitType& type) {
  Strokes wide = 0;
  for (std::size_t stroke = 0; stroke < type.strokes(); ++stroke) {
    const int own = type.segments[stroke][0] - 'a';
    wide |= own < 7 && (narrow >> own & 1) != 0 ? 1U << stroke : 0;
  }
  return wide;
}

std::vector<WeightedShape> weigh_shapes(const Font& font) {
  const bool is_narrow = font.type().strokes() == 7;
  std::vector<WeightedShape> all{{U' ', 0, chance_of(U' ')}};
  std::map<char32_t, int> seen;
  for (const auto& [character, shape] : font.known_shapes()) {
    float chance = chance_of(character) * (seen[character]++ == 0 ? 1 : 0.35F);
    // Seven segments have a letter in one case only, and some letters hardly at all.
    if (is_narrow && character < 0x80 && is_letter(static_cast<char>(character)))
      chance = contains(std::u32string_view(U"KMWXaegv"), character)
                   ? chance / 8
                   : std::max(chance, chance_of(character & ~0x20U) * 0.6F);
    if (character >= U'0' && character <= U'9' && !is_narrow) chance *= 0.6F;
    all.push_back({character, static_cast<Strokes>(shape.to_ulong()), chance});
  }
  for (const WeightedShape& narrow :
       is_narrow ? std::vector<WeightedShape>() : weigh_shapes(plain_font("7seg")))
    all.push_back({narrow.character, widened(narrow.strokes, font.type()), narrow.chance / 20});
  return all;
}

/// One for each plain font of strokes, made when it is first asked for.
template <class Make>
const auto& once_for(const Font& font, Make make) {
  if (font.type().strokes() == 7) {
    static const auto narrow = make();
    return narrow;
  }
  if (font.type().strokes() == 14) {
    static const auto wide = make();
    return wide;
  }
  static const auto widest = make();
  return widest;
}

const std::vector<WeightedShape>& shapes_of(const Font& font) {
  return once_for(font, [&] { return weigh_shapes(font); });
}

char32_t in_one_case(char32_t c) {
  return c < 0x80 ? static_cast<char32_t>(lower(static_cast<char>(c))) : c;
}

}  // namespace

const Font& plain_font(std::string_view type) {
  const auto make = [](const char* name) {
    return Font(DigitType::named(name).value_or(DigitType()));
  };
  static const std::array<Font, 4> fonts{make("7seg"), make("14seg"), make("16seg"), make("5x7")};
  return *std::find_if(fonts.begin(), fonts.end() - 1,
                       [&](const Font& font) { return font.type().name == type; });
}

const ShapeOdds& ShapeOdds::of_any(const Font& font) {
  return once_for(font, [&] { return ShapeOdds(font); });
}

ShapeOdds::ShapeOdds(const Font& font) {
  std::vector<float> chances(std::size_t{1} << font.type().strokes());
  for (const WeightedShape& shape : shapes_of(font)) chances[shape.strokes] += shape.chance;
  tabulate(std::move(chances), font.type().strokes() == 7 ? 0.003F : 0.015F);
}

ShapeOdds::ShapeOdds(const Font& font, char32_t character) {
  std::vector<float> chances(std::size_t{1} << font.type().strokes());
  float own = 0;
  for (const WeightedShape& shape : shapes_of(font)) {
    if (in_one_case(shape.character) != in_one_case(character)) continue;
    const float chance =
        shape.chance / chance_of(shape.character) * (shape.character == character ? 1 : 0.3F);
    chances[shape.strokes] += chance;
    own += chance;
  }
  // A font may draw a character as another, such as D for 0.
  for (const WeightedShape& shape : shapes_of(font))
    chances[shape.strokes] += shape.chance * (own > 0 ? 0.03F * own : 1);
  tabulate(std::move(chances), 0.025F);
}

void ShapeOdds::tabulate(std::vector<float> chances, float slip) {
  const std::size_t size = chances.size();
  float total = 0;
  for (Strokes strokes = 0; strokes < size; ++strokes) {
    total += chances[strokes];
    usual_stroke_count_ += static_cast<double>(chances[strokes]) * std::popcount(strokes);
  }
  usual_stroke_count_ /= total;
  for (std::size_t stroke = 1; stroke < size; stroke *= 2) {
    for (std::size_t dark = 0; dark < size; dark = (dark + stroke + 1) & ~stroke) {
      const float moved = slip * (chances[dark] - chances[dark + stroke]);
      chances[dark] -= moved;
      chances[dark + stroke] += moved;
    }
  }
  // Some rows are icons, and some shapes are no characters.
  constexpr float anything = 0.02F;
  table_.resize(2 * size);
  for (std::size_t strokes = 0; strokes < size; ++strokes)
    table_[size + strokes] =
        (1 - anything) * chances[strokes] / total + anything / static_cast<float>(size);
  for (std::size_t count = size / 2; count > 0; count /= 2) {
    for (std::size_t strokes = 0; strokes < count; ++strokes)
      table_[count + strokes] = table_[2 * count + strokes] + table_[3 * count + strokes];
  }
  std::transform(table_.begin() + 1, table_.end(), table_.begin() + 1,
                 [](float chance) { return std::log(chance); });
}

char32_t likeliest_character(const Font& font, Strokes strokes) {
  std::map<char32_t, float> chances;
  for (const WeightedShape& shape : shapes_of(font)) {
    const int slips = std::popcount(shape.strokes ^ strokes);
    const char c = shape.character < 0x80 ? static_cast<char>(shape.character) : ' ';
    if (slips <= 1 && (is_letter(c) || is_digit(c)))
      chances[shape.character] += shape.chance * (slips == 0 ? 1 : 0.02F);
  }
  const auto best =
      std::max_element(chances.begin(), chances.end(),
                       [](const auto& a, const auto& b) { return a.second < b.second; });
  return best == chances.end() ? 0 : best->first;
}

}  // namespace vfdproto
