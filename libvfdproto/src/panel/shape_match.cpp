#include "panel/shape_match.hpp"

#include <cmath>

#include "base/strings.hpp"

namespace vfdproto {
namespace {

/// About one dot in five may be one place off. In a smaller digit, two dots make another character.
constexpr double farthest_dots = 0.22;
constexpr double farthest_small_dots = 0.06;

/// The two cases of a letter are no rivals.
char32_t folded(char32_t c) {
  return c < 0x80 ? static_cast<char32_t>(lower(static_cast<char>(c))) : c;
}

}  // namespace

void ShapeMatcher::add(char32_t character, const Shape& shape, const DigitType& drawn_for) {
  if (shape.any()) models_.push_back({character, shape, DotBox(shape, drawn_for)});
}

/// A half of a split stroke counts for less than a whole one.
double ShapeMatcher::stroke_distance(const Shape& a, const Shape& b) const {
  double distance = 0;
  for (std::size_t i = 0; i < type_.strokes(); ++i)
    distance += a[i] == b[i] ? 0 : (type_.segments[i].size() > 1 ? 0.75 : 1);
  return distance;
}

char32_t ShapeMatcher::nearest(const Shape& shape) const {
  const bool of_dots = type_.columns > 0;
  if (shape.none() || models_.empty()) return 0;
  const DotBox dots(shape, type_);
  std::vector<std::pair<double, const Model*>> ranked;
  for (const Model& model : models_)
    ranked.emplace_back(of_dots ? dot_distance(dots, model.dots, 2 * farthest_dots)
                                : stroke_distance(shape, model.shape),
                        &model);

  const auto [distance, best] = *std::min_element(ranked.begin(), ranked.end());

  // One stroke more or less makes something else of a shape with few.
  const bool has_room = type_.columns >= 5 && type_.rows >= 7;
  const double farthest =
      of_dots ? (has_room ? farthest_dots : farthest_small_dots) : (shape.count() >= 4 ? 1 : 0);
  const double rival_within = of_dots ? 1.1 * distance + 0.02 : distance + 0.7;
  const auto is_rival = [&, &own = *best](const auto& each) {
    return each.first < rival_within && folded(each.second->character) != folded(own.character) &&
           each.second->shape != own.shape;
  };
  const bool clear = distance < 1e-6 || std::none_of(ranked.begin(), ranked.end(), is_rival);
  return distance <= farthest && clear ? best->character : 0;
}

std::vector<std::pair<char32_t, Shape>> ShapeMatcher::shapes() const {
  std::vector<std::pair<char32_t, Shape>> all;
  all.reserve(models_.size());
  for (const Model& model : models_) all.emplace_back(model.character, model.shape);
  return all;
}

}  // namespace vfdproto
