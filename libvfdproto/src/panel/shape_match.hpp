// Reads a shape that is in no font of ours as the character that it is clearly nearest to.
#pragma once

#include "panel/dot_distance.hpp"

namespace vfdproto {

class ShapeMatcher {
 public:
  explicit ShapeMatcher(DigitType type) : type_(std::move(type)) {}

  /// `drawn_for` is the type that the shape was drawn for; dots are stretched from it.
  void add(char32_t character, const Shape& shape, const DigitType& drawn_for);
  /// 0 if none is near, or if two are about as near.
  [[nodiscard]] char32_t nearest(const Shape& shape) const;

  [[nodiscard]] std::vector<std::pair<char32_t, Shape>> shapes() const;

 private:
  struct Model {
    char32_t character;
    Shape shape;
    DotBox dots;
  };

  [[nodiscard]] double stroke_distance(const Shape& a, const Shape& b) const;

  DigitType type_;
  std::vector<Model> models_;
};

}  // namespace vfdproto
