#pragma once

#include <map>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "io/json.hpp"
#include "panel/digit_type.hpp"
#include "panel/shape_match.hpp"

namespace vfdproto {

/// Characters to shapes and back, for one digit type. A character may have several shapes: the
/// first is drawn, and all are read.
class Font {
 public:
  /// The built-in font. A dot matrix gets the largest that fits, or none.
  explicit Font(DigitType type);
  /// Adds a board's own characters, ahead of those already here in both directions.
  void add(const Json& characters);

  [[nodiscard]] const DigitType& type() const { return type_; }
  /// A letter with no shapes of its own has those of its other case. Empty if there are none.
  [[nodiscard]] const std::vector<Shape>& shapes_of(char32_t character) const;
  /// The characters that look like this, likeliest first.
  [[nodiscard]] std::u32string_view readings_of(const Shape& shape) const;
  /// For a shape with no readings: the character that it is clearly nearest to, or else 0.
  [[nodiscard]] char32_t nearest_to(const Shape& shape) const;

  /// Every shape that nearest_to() goes by, for a type of strokes.
  [[nodiscard]] std::vector<std::pair<char32_t, Shape>> known_shapes() const {
    return make_matcher().shapes();
  }

 private:
  void add_character(const Json& entry, bool first);
  [[nodiscard]] ShapeMatcher make_matcher() const;

  DigitType type_;
  std::map<char32_t, std::vector<Shape>> shapes_;
  std::unordered_map<Shape, std::u32string> readings_;
  std::vector<std::pair<Shape, char32_t>> own_shapes_;  ///< The board's.

  // Made when first needed. A board, and so its fonts, may be shared among threads.
  mutable std::mutex mutex_;
  mutable std::optional<ShapeMatcher> matcher_;
  mutable std::unordered_map<Shape, char32_t> nearest_;
};

}  // namespace vfdproto
