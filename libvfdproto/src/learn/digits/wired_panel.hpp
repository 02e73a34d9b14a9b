// Digits among the sites of a capture, and the board-file panel that says so.
#pragma once

#include <set>
#include "learn/digits/arrangements.hpp"
#include "panel/font.hpp"

namespace vfdproto {

struct WiredDigit {
  /// For each segment of the type, the sites that light it. A segment may have two, or none.
  std::vector<std::vector<std::size_t>> segments;
  /// All the sites that go with it, in an order that every digit shares. Empty if they share none.
  std::vector<std::size_t> row;
};

struct WiredPanel {
  const Sightings* sightings = nullptr;
  const Font* font = nullptr;  ///< A plain one.
  std::vector<WiredDigit> digits;
  std::vector<std::pair<char32_t, Shape>> own_shapes;  ///< Those that the plain font lacks.
  std::set<std::size_t> parts_of_shapes;  ///< Sites that are no segment, and no icon either.
  Names doubts;

  [[nodiscard]] const DigitType& type() const { return font->type(); }
  /// `columns` has one for each stroke, and perhaps the point, or `no_site`.
  [[nodiscard]] WiredDigit digit_at(const std::vector<std::size_t>& row,
                                    std::span<const std::size_t> columns) const;
  [[nodiscard]] Shape shape(const WiredDigit& digit, const Sighting& sighting) const;
  /// In ASCII: "?" if it is none, and "*" for a degree sign.
  [[nodiscard]] char character(const Shape& shape) const;
  /// For each picture, a character for each digit.
  [[nodiscard]] Names texts() const;
  [[nodiscard]] bool uses(std::size_t site) const;
};

/// Any other site that changes becomes an icon.
Json panel_section(const WiredPanel& panel);

}  // namespace vfdproto
