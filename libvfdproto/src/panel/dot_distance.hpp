// How alike two shapes of dots are, when they may come from fonts of different sizes.
#pragma once

#include <array>
#include <cstdint>

#include "panel/digit_type.hpp"

namespace vfdproto {

/// The lit dots of a shape, within the box around them.
struct DotBox {
  DotBox() = default;
  DotBox(const Shape& shape, const DigitType& type);

  std::array<std::uint16_t, 16> rows{};  ///< Bit n is column n.
  int width = 0;
  int height = 0;
  double tallness = 0;  ///< These three are in dots of a 5x7 digit.
  double wideness = 0;
  double top = 0;
};

/// 0 for the same dots in the same place. Stops early at any result over `bound`.
double dot_distance(const DotBox& a, const DotBox& b, double bound);

}  // namespace vfdproto
