#include "panel/digit_type.hpp"

#include "base/format.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

std::optional<DigitType> DigitType::named(std::string_view name) {
  DigitType type{lower(trim(name))};
  if (type.name == "7seg") {
    type.segments = words("a b c d e f g");
  } else if (type.name == "14seg") {
    type.segments = words("a b c d e f g1 g2 h i j k l m");
  } else if (type.name == "16seg") {
    type.segments = words("a1 a2 b c d1 d2 e f g1 g2 h i j k l m");
  } else {
    const Names sides = split(type.name, 'x');
    if (sides.size() != 2) return std::nullopt;
    const auto dots = [](const std::string& side) {
      return static_cast<std::size_t>(
          std::min<std::uint64_t>(parse_unsigned(side).value_or(0), 255));
    };
    type.columns = dots(sides[0]);
    type.rows = dots(sides[1]);
    if (std::min(type.columns, type.rows) < 1 || std::max(type.columns, type.rows) > 16)
      return std::nullopt;
    for (std::size_t dot = 0; dot < type.rows * type.columns; ++dot) {
      type.segments.push_back(formatted("r{}c{}", dot / type.columns + 1, dot % type.columns + 1));
    }
  }
  type.segments.insert(type.segments.end(), {"dp", "colon"});
  return type;
}

Shape DigitType::shape_of(std::string_view names, Names& others) const {
  Shape shape;
  for (std::string& word : words(names, ",")) {
    if (const auto index = find_name(segments, word); index && *index < strokes()) {
      shape.set(*index);
    } else {
      others.push_back(std::move(word));
    }
  }
  return shape;
}

}  // namespace vfdproto
