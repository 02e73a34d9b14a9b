#pragma once

#include "panel/digit_type.hpp"

namespace vfdproto {

/// A digit's segments as SVG path data, in a box from (0, 0) to (`width`, `height`).
struct DigitOutline {
  static constexpr double height = 100;
  Names paths;  ///< For each segment of the type.
  double width = 0;
};

/// `with_marks` leaves room on the right for a point or colon.
DigitOutline outline_of(const DigitType& type, bool with_marks);

}  // namespace vfdproto
