#include "learn/digits/arrangements.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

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

/// How much it takes to write down the first pictures, if each pattern is spelled out only once.
double description_length(const Sightings& sightings, std::size_t stride, std::size_t offset) {
  std::set<RowPatterns::Pattern> distinct;
  std::size_t changes = 0;
  for (std::size_t first = offset - stride; first + stride < sightings.sites.size() + stride;
       first += stride) {
    RowPatterns::Pattern before = 0;
    for (const Sighting& picture :
         std::span(sightings.pictures)
             .first(std::min<std::size_t>(sightings.pictures.size(), 24))) {
      RowPatterns::Pattern pattern = 0;
      for (std::size_t bit = 0; bit < stride; ++bit)
        pattern |= first + bit < picture.lit.size() && picture.lit[first + bit] ? 1U << bit : 0;
      changes += std::exchange(before, pattern) != pattern ? 1 : 0;
      distinct.insert(pattern);
    }
  }
  const auto count = static_cast<double>(distinct.size());
  double length = static_cast<double>(changes) * std::log(count) - std::lgamma(count + 1);
  for (std::size_t bit = 0; bit < stride; ++bit) {
    const auto lit =
        static_cast<double>(std::count_if(distinct.begin(), distinct.end(), [bit](auto pattern) {
          return (pattern >> bit & 1) != 0;
        }));
    length -= lit * std::log((lit + 0.5) / (count + 1)) +
              (count - lit) * std::log((count - lit + 0.5) / (count + 1));
  }
  return length;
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
  std::vector<std::tuple<double, std::size_t, std::size_t>> strides;
  for (std::size_t stride = narrowest_digit;
       sightings.has_free_layout && stride <= std::min(widest_stride, sightings.sites.size());
       ++stride) {
    for (std::size_t offset = 0; offset < stride; ++offset) {
      if (offset != 0 || (stride != 8 && stride != 16))
        strides.emplace_back(description_length(sightings, stride, offset) + (offset == 0 ? 0 : 2),
                             stride, offset);
    }
  }
  std::sort(strides.begin(), strides.end());
  for (std::size_t i = 0; i < strides.size(); ++i) {
    const auto [length, stride, offset] = strides[i];
    if (i < most_strides || stride <= 8)
      all.push_back(side_by_side(sightings, stride, offset, offset == 0 ? 2.5 : 4));
  }
  return all;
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
