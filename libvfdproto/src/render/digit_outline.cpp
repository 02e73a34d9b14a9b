#include "render/digit_outline.hpp"

#include "base/format.hpp"

#include <cmath>
#include <map>

namespace vfdproto {
namespace {

struct Point {
  double x, y;
};

/// Leans the digit to the right, as most tubes do.
std::string vertex(char command, Point point) {
  return formatted("{}{:.1f} {:.1f}", command, point.x + (DigitOutline::height - point.y) * 0.09,
                   point.y);
}

/// A bar with pointed ends, which stops `gap` short of both.
std::string bar(Point from, Point to, double thickness, double gap) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  const Point along{(to.x - from.x) / length, (to.y - from.y) / length};
  const double half = thickness / 2;
  const auto at = [&](double distance, double side) {
    return Point{from.x + along.x * distance - along.y * side,
                 from.y + along.y * distance + along.x * side};
  };
  return vertex('M', at(gap, 0)) + vertex('L', at(gap + half, half)) +
         vertex('L', at(length - gap - half, half)) + vertex('L', at(length - gap, 0)) +
         vertex('L', at(length - gap - half, -half)) + vertex('L', at(gap + half, -half)) + 'Z';
}

std::string disc(Point centre, double radius) {
  return vertex('M', {centre.x - radius, centre.y}) +
         formatted("a{0} {0} 0 1 0 {1} 0a{0} {0} 0 1 0 -{1} 0", radius, 2 * radius);
}

DigitOutline strokes(const DigitType& type) {
  // Each stroke joins two places of a 3 x 3 lattice, numbered as on a telephone.
  static const std::map<std::string, std::string_view> ends{
      {"a", "13"}, {"a1", "12"}, {"a2", "23"}, {"b", "36"}, {"c", "69"},
      {"d", "79"}, {"d1", "78"}, {"d2", "89"}, {"e", "47"}, {"f", "14"},
      {"g", "46"}, {"g1", "45"}, {"g2", "56"}, {"h", "15"}, {"i", "25"},
      {"j", "35"}, {"k", "57"},  {"l", "58"},  {"m", "59"}};
  const bool seven = type.strokes() == 7;
  const double half_width = seven ? 21 : 26;
  const auto place = [half_width](char key) {
    const int row = (key - '1') / 3;
    return Point{5 + (key - '1') % 3 * half_width, 5 + row * 45.0};
  };
  DigitOutline outline{.width = 2 * half_width + 16};
  for (std::size_t i = 0; i < type.strokes(); ++i) {
    const std::string_view keys = ends.at(type.segments[i]);
    const Point from = place(keys[0]);
    const Point to = place(keys[1]);
    const bool slanted = from.x != to.x && from.y != to.y;
    outline.paths.push_back(
        bar(from, to, seven ? 9.5 : (slanted ? 5.5 : 6.5), slanted ? 8.5 : 1.4));
  }
  return outline;
}

DigitOutline dots(const DigitType& type) {
  const double pitch =
      DigitOutline::height / static_cast<double>(std::max<std::size_t>(type.rows, 5));
  DigitOutline outline{.width = pitch * static_cast<double>(type.columns)};
  for (std::size_t row = 0; row < type.rows; ++row) {
    for (std::size_t column = 0; column < type.columns; ++column) {
      outline.paths.push_back(formatted("M{0:.1f} {1:.1f}h{2:.1f}v{2:.1f}h-{2:.1f}Z",
                                        static_cast<double>(column) * pitch,
                                        static_cast<double>(row) * pitch, pitch * 0.8));
    }
  }
  return outline;
}

}  // namespace

DigitOutline outline_of(const DigitType& type, bool with_marks) {
  DigitOutline outline = type.columns == 0 ? strokes(type) : dots(type);
  const double x = outline.width + (type.columns == 0 ? 3 : 6);
  outline.paths.push_back(disc({x, 95}, 5));
  outline.paths.push_back(disc({x + 3, 30}, 4.5) + disc({x + 3, 70}, 4.5));
  outline.width += with_marks ? 18 : 13;
  return outline;
}

}  // namespace vfdproto
