// How likely a display is to show each shape of strokes, in any font.
#pragma once

#include "panel/font.hpp"

namespace vfdproto {

/// Bit n is stroke n.
using Strokes = std::uint32_t;

/// Ours, for "7seg", "14seg", "16seg" or "5x7".
const Font& plain_font(std::string_view type);

class ShapeOdds {
 public:
  /// For any character. `font` is a plain one.
  static const ShapeOdds& of_any(const Font& font);
  ShapeOdds(const Font& font, char32_t character);

  /// The logarithm of the chance that the first `count` strokes are as in `strokes`.
  [[nodiscard]] float of_first(std::size_t count, Strokes strokes) const {
    return table_[(Strokes{1} << count) + strokes];
  }
  [[nodiscard]] float of(Strokes strokes) const { return table_[table_.size() / 2 + strokes]; }
  [[nodiscard]] double usual_stroke_count() const { return usual_stroke_count_; }

 private:
  explicit ShapeOdds(const Font& font);
  /// `slip` is the chance that a font differs from all ours in any one stroke.
  void tabulate(std::vector<float> chances, float slip);

  std::vector<float> table_;
  double usual_stroke_count_ = 0;
};

/// The letter or figure that is likeliest meant by a shape that our font does not read as one; 0 if
/// none is within a stroke of it.
char32_t likeliest_character(const Font& font, Strokes strokes);

}  // namespace vfdproto
