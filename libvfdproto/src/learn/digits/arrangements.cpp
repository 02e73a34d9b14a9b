#include "learn/digits/arrangements.hpp"

#include <algorithm>
#include <cmath>

#include <bitset>
#include <map>
#include <unordered_set>
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t narrowest_digit = 7;
constexpr std::size_t widest_stride = 24;

/// Row r, column c is the site `first + r * row_step + c * column_step`.
Arrangement lattice(const Sightings& sightings, std::size_t rows, std::size_t columns,
                    std::size_t row_step, std::size_t column_step, std::size_t first = 0) {
  Arrangement arrangement;
  for (std::size_t row = 0; row < rows; ++row) {
    std::vector<std::size_t>& sites = arrangement.rows.emplace_back();
    for (std::size_t column = 0; column < columns; ++column) {
      // Unsigned arithmetic wraps, so a site before the first is out of range too.
      const std::size_t site = first + row * row_step + column * column_step;
      sites.push_back(
          site < sightings.sites.size() && !sightings.sites[site].line.empty() ? site : no_site);
    }
  }
  return arrangement;
}

/// Digits side by side, `stride` sites each, with one beginning at `offset`.
Arrangement side_by_side(const Sightings& sightings, std::size_t stride, std::size_t offset,
                         double rarity) {
  const std::size_t ahead = offset == 0 ? 0 : stride - offset;
  Arrangement arrangement =
      lattice(sightings, (sightings.sites.size() + ahead + stride - 1) / stride, stride, stride, 1,
              0 - ahead);
  arrangement.rarity = rarity;
  return arrangement;
}

}  // namespace

std::vector<Arrangement> matrix_arrangements(const Sightings& sightings) {
  const std::size_t rows = sightings.rows();
  const std::size_t columns = sightings.columns;
  std::vector<Arrangement> all;
  if (rows > 1 && columns >= narrowest_digit) {
    all.push_back(lattice(sightings, rows, columns, columns, 1));
    all.back().is_by_grid = true;
  }
  if (rows >= narrowest_digit && !sightings.has_free_layout) {
    all.push_back(lattice(sightings, columns, rows, 1, columns));
    all.back().rarity = 1.5;
  }
  for (const std::size_t stride : {8U, 16U}) {
    const bool is_new = stride == 8 ? columns != 8 || rows == 1 : columns < 16 || rows == 1;
    if (is_new && !sightings.host_scans() && sightings.sites.size() >= stride - 1)
      all.push_back(side_by_side(sightings, stride, 0, 0.7));
  }
  return all;
}

std::vector<Arrangement> likely_arrangements(const Sightings& sightings) {
  constexpr std::size_t most_strides = 8;
  std::vector<Arrangement> all = matrix_arrangements(sightings);
  std::multimap<double, Arrangement> strides;
  for (std::size_t stride = narrowest_digit;
       sightings.has_free_layout && stride <= std::min(widest_stride, sightings.sites.size());
       ++stride) {
    for (std::size_t offset = stride == 8 || stride == 16 ? 1 : 0; offset < stride; ++offset) {
      Arrangement arrangement = side_by_side(sightings, stride, offset, offset == 0 ? 2.5 : 4);
      const double length = description_length(sightings, arrangement) + arrangement.rarity;
      strides.emplace(length, std::move(arrangement));
    }
  }
  std::size_t count = 0;
  for (auto& [length, arrangement] : strides) {
    if (count++ < most_strides || arrangement.width() <= 8) all.push_back(std::move(arrangement));
  }
  return all;
}

double description_length(const Sightings& sightings, const Arrangement& arrangement) {
  const auto pictures =
      std::span(sightings.pictures).first(std::min<std::size_t>(sightings.pictures.size(), 24));
  std::unordered_set<std::bitset<128>> distinct;
  std::vector<double> lit(arrangement.width());
  double changes = 0;
  for (const std::vector<std::size_t>& row : arrangement.rows) {
    // A scanned grid that is dark at one level is an 8 at the other, and must cost the same.
    const bool is_digit = sightings.host_scans() && arrangement.is_by_grid;
    if (!is_digit && std::none_of(row.begin(), row.end(), [&](std::size_t site) {
          return site != no_site && sightings.driven[site];
        }))
      continue;
    std::bitset<128> before;
    before.set(before.size() - 1, is_digit);
    for (const Sighting& picture : pictures) {
      std::bitset<128> pattern;
      for (std::size_t i = 0; i < row.size(); ++i)
        pattern[i % pattern.size()] =
            pattern[i % pattern.size()] != (row[i] != no_site && picture.lit[row[i]]);
      if (std::exchange(before, pattern) == pattern) continue;
      ++changes;
      if (!distinct.insert(pattern).second) continue;
      for (std::size_t i = 0; i < row.size(); ++i)
        lit[i] += row[i] != no_site && picture.lit[row[i]] ? 1 : 0;
    }
  }
  const auto count = static_cast<double>(distinct.size());
  double length = changes * std::log(count + 1) - std::lgamma(count + 1);
  for (const double own : lit)
    length += own == 0 || own == count
                  ? 0
                  : std::lgamma(count + 2) - std::lgamma(own + 1) - std::lgamma(count - own + 1);
  return length;
}

Arrangement sliding_arrangement(const Sightings& sightings) {
  const std::size_t count = sightings.sites.size();
  Arrangement arrangement = lattice(sightings, count, count, 1, 1);
  Arrangement backwards = lattice(sightings, count - 1, count, 1, 1, 1 - count);
  for (auto& row : backwards.rows) arrangement.rows.push_back(std::move(row));
  return arrangement;
}

RowPatterns::RowPatterns(const Sightings& sightings, const Arrangement& arrangement)
    : arrangement_(arrangement) {
  for (std::size_t column = 0; column < arrangement.width(); ++column) {
    const auto is_driven = [&](const std::vector<std::size_t>& row) {
      return row[column] != no_site && sightings.driven[row[column]];
    };
    if (std::any_of(arrangement.rows.begin(), arrangement.rows.end(), is_driven))
      columns_.push_back(column);
  }
  if (columns_.size() > 64) columns_.clear();
  patterns_.resize(arrangement.rows.size());
  for (std::size_t row = 0; row < patterns_.size(); ++row) {
    for (const Sighting& picture : sightings.pictures)
      patterns_[row].push_back(pattern(row, picture));
  }
}

std::optional<std::size_t> RowPatterns::bit_of(std::size_t column) const {
  const auto found = std::find(columns_.begin(), columns_.end(), column);
  return found == columns_.end()
             ? std::nullopt
             : std::optional(static_cast<std::size_t>(found - columns_.begin()));
}

RowPatterns::Pattern RowPatterns::pattern(std::size_t row, const Sighting& sighting) const {
  Pattern bits = 0;
  for (std::size_t bit = 0; bit < columns_.size(); ++bit) {
    const std::size_t site = arrangement_.rows[row][columns_[bit]];
    bits |= site != no_site && sighting.lit[site] ? Pattern{1} << bit : 0;
  }
  return bits;
}

}  // namespace vfdproto
