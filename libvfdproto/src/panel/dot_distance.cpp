#include "panel/dot_distance.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace vfdproto {
namespace {

using Rows = std::array<std::uint16_t, 16>;

/// A digit larger than `own` keeps about a quarter of its size for spacing and descenders.
double scale_for(std::size_t size, double own) {
  const auto dots = static_cast<double>(size);
  return (own - 1) / std::max(dots <= own ? dots - 1 : std::max(own - 1, 0.75 * dots - 1), 1.0);
}

/// Line `doubled` is repeated until the `from` lines are `to`. Returns the source of line `place`.
int source_line(int place, int from, int to, int doubled) {
  if (to - from > 2) return (2 * place + 1) * from / (2 * to);
  return place <= doubled ? place : std::max(place - (to - from), doubled);
}

Rows widened(const DotBox& box, int width, int doubled) {
  if (box.width == width) return box.rows;
  Rows rows{};
  for (int x = 0; x < width; ++x) {
    const int source = source_line(x, box.width, width, doubled);
    for (int y = 0; y < box.height; ++y) rows[y] |= (box.rows[y] >> source & 1) << x;
  }
  return rows;
}

Rows heightened(const Rows& rows, int from, int to, int doubled) {
  Rows result{};
  for (int y = 0; y < to; ++y) result[y] = rows[source_line(y, from, to, doubled)];
  return result;
}

/// Each dot pays for how far it is from the other shape.
double mean_cost(const Rows& a, const Rows& b, int height) {
  double cost = 0;
  int dots = 0;
  for (const auto& [own, other] : {std::tie(a, b), std::tie(b, a)}) {
    for (int y = 0; y < height; ++y) {
      const unsigned beside = (y > 0 ? other[y - 1] : 0U) | (y + 1 < height ? other[y + 1] : 0U);
      const unsigned stray = own[y] & ~other[y];
      const unsigned apart = stray & ~(beside | other[y] << 1 | other[y] >> 1);
      const unsigned far = apart & ~(beside << 1 | beside >> 1);
      cost += std::popcount(stray) + std::popcount(apart) + 2 * std::popcount(far);
      dots += std::popcount(own[y]);
    }
  }
  return cost / dots;
}

/// How many lines of the smaller are worth trying as the one to repeat.
int choices(int a, int b) { return a == b || std::abs(a - b) > 2 ? 1 : std::min(a, b); }

}  // namespace

DotBox::DotBox(const Shape& shape, const DigitType& type) {
  unsigned columns = 0;
  int first_row = 0;
  for (std::size_t y = 0; y < type.rows; ++y) {
    unsigned row = 0;
    for (std::size_t x = 0; x < type.columns; ++x) row |= shape[y * type.columns + x] ? 1U << x : 0;
    if (columns == 0) first_row = static_cast<int>(y);
    if (row != 0) height = static_cast<int>(y) - first_row + 1;
    rows.at(y - static_cast<std::size_t>(first_row)) = static_cast<std::uint16_t>(row);
    columns |= row;
  }
  if (columns == 0) return;
  for (std::uint16_t& row : rows) row >>= std::countr_zero(columns);
  width = static_cast<int>(std::bit_width(columns >> std::countr_zero(columns)));
  wideness = (width - 1) * scale_for(type.columns, 5);
  tallness = (height - 1) * scale_for(type.rows, 7);
  top = first_row * scale_for(type.rows, 7);
}

// Fonts of different sizes differ in where they put the extra line, so each place is tried.
double dot_distance(const DotBox& a, const DotBox& b, double bound) {
  const double unlike = 0.01 * std::pow(a.wideness - b.wideness, 2) +
                        0.02 * std::pow(a.tallness - b.tallness, 2) +
                        0.01 * std::pow(a.top - b.top, 2);
  if (unlike > bound) return unlike;
  const int width = std::max(a.width, b.width);
  const int height = std::max(a.height, b.height);
  double least = INFINITY;
  for (int column = 0; column < choices(a.width, b.width); ++column) {
    const Rows wide_a = widened(a, width, column);
    const Rows wide_b = widened(b, width, column);
    for (int row = 0; row < choices(a.height, b.height); ++row)
      least = std::min(least, mean_cost(heightened(wide_a, a.height, height, row),
                                        heightened(wide_b, b.height, height, row), height));
  }
  return unlike + least;
}

}  // namespace vfdproto
