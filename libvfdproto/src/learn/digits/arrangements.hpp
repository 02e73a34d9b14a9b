// The ways in which digits could share their wiring.
#pragma once

#include "learn/digits/sightings.hpp"

namespace vfdproto {

/// A digit is a row, and a stroke is the same column in each.
struct Arrangement {
  std::vector<std::vector<std::size_t>> rows;  ///< Of sites, or `no_site`.
  double rarity = 0;  ///< The logarithm of how much rarer it is than a digit for each grid.
  bool is_by_grid = false;

  [[nodiscard]] std::size_t width() const { return rows.front().size(); }
};

/// A digit for each grid, for each segment line, or for each one or two bytes.
std::vector<Arrangement> matrix_arrangements(const Sightings& sightings);

/// Those, and where digits may begin anywhere, the few strides under which most patterns recur.
std::vector<Arrangement> likely_arrangements(const Sightings& sightings);

/// How much it takes to write down the first pictures, if each pattern is spelled out only once. It
/// is a natural logarithm, as odds are, and least for the arrangement under which most patterns
/// recur.
double description_length(const Sightings& sightings, const Arrangement& arrangement);

/// Each digit is the first, moved along by any number of sites. Row 0 is the first itself.
Arrangement sliding_arrangement(const Sightings& sightings);

/// What the rows of an arrangement showed, as bits.
class RowPatterns {
 public:
  using Pattern = std::uint64_t;

  RowPatterns(const Sightings& sightings, const Arrangement& arrangement);

  /// The columns that were ever lit, in the order of a pattern's bits. None if there are too many.
  [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }
  [[nodiscard]] std::optional<std::size_t> bit_of(std::size_t column) const;
  [[nodiscard]] Pattern pattern(std::size_t row, const Sighting& sighting) const;
  /// For each picture.
  [[nodiscard]] const std::vector<Pattern>& of_row(std::size_t row) const { return patterns_[row]; }

 private:
  const Arrangement& arrangement_;
  std::vector<std::size_t> columns_;
  std::vector<std::vector<Pattern>> patterns_;
};

}  // namespace vfdproto
