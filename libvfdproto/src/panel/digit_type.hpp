#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>

#include "vfdproto/frame.hpp"

namespace vfdproto {

/// The lit strokes or dots of one digit, without its point and colon.
using Shape = std::bitset<256>;

struct DigitType {
  std::string name;
  Names segments;           ///< The strokes or dots, then "dp" and "colon".
  std::size_t columns = 0;  ///< Both are zero unless it is a dot matrix.
  std::size_t rows = 0;

  /// "7seg", "14seg", "16seg", or columns by rows such as "5x7".
  static std::optional<DigitType> named(std::string_view name);
  static constexpr std::string_view choices =
      "7seg, 14seg, 16seg, or a dot matrix from 1x1 to 16x16 such as 5x7";

  [[nodiscard]] std::size_t strokes() const { return segments.size() - 2; }
  [[nodiscard]] std::size_t point() const { return strokes(); }
  [[nodiscard]] std::size_t colon() const { return strokes() + 1; }
  /// The strokes in "a b dp" or "r1c1 r2c1". Names that are no stroke go in `others`.
  Shape shape_of(std::string_view names, Names& others) const;
};

}  // namespace vfdproto
