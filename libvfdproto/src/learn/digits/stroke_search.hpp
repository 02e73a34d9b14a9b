// Finds which bit of some patterns is which stroke. A wiring is judged by how much likelier its
// shapes are as characters than the same bits would be by chance. So a bit that is no stroke, such
// as a point, counts neither way.
#pragma once

#include "learn/digits/arrangements.hpp"
#include "learn/digits/shape_odds.hpp"

namespace vfdproto {

struct SeenPattern {
  RowPatterns::Pattern bits;
  const ShapeOdds* odds;
  float weight = 1;
};

struct StrokeWiring {
  static constexpr std::uint8_t dark = 0xFF;

  std::array<std::uint8_t, 16> bits{};  ///< For each stroke; `dark` if it was never lit.
  double odds = 0;

  [[nodiscard]] Strokes strokes_of(RowPatterns::Pattern pattern, std::size_t count) const;
};

class StrokeSearch {
 public:
  StrokeSearch(std::vector<SeenPattern> patterns, std::size_t bit_count, const DigitType& type);

  /// Places the strokes one at a time, and goes on with the `breadth` best each time. Best first.
  [[nodiscard]] std::vector<StrokeWiring> best_wirings(std::size_t breadth) const;
  [[nodiscard]] double odds_of(const StrokeWiring& wiring) const;
  /// The logarithm of how many wirings there are.
  [[nodiscard]] double size() const;

 private:
  struct Step;
  void add_steps(std::size_t stroke, std::uint32_t from, const StrokeWiring& so_far,
                 std::span<const Strokes> shapes, std::vector<Step>& steps) const;

  std::vector<SeenPattern> patterns_;
  const DigitType& type_;
  std::vector<std::optional<std::size_t>> joinable_;  ///< For each stroke, an earlier one.
  std::vector<float> by_chance_;                      ///< For each bit, over all the patterns.
};

}  // namespace vfdproto
