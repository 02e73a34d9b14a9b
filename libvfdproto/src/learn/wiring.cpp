#include "learn/wiring.hpp"

#include "base/strings.hpp"

namespace vfdproto {
namespace {

/// Row r, column c is the spot `first + r * row_step + c * column_step`.
Arrangement lattice(const Sightings& sightings, std::size_t rows, std::size_t columns,
                    std::size_t row_step, std::size_t column_step, std::size_t first = 0) {
  Arrangement arrangement(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      // Unsigned arithmetic wraps, so a spot before the first is out of range too.
      const std::size_t spot = first + row * row_step + column * column_step;
      arrangement[row].push_back(
          spot < sightings.spots.size() && !sightings.spots[spot].line.empty() ? spot : no_spot);
    }
  }
  return arrangement;
}

}  // namespace

unsigned Wiring::shape(std::size_t digit, const Sighting& sighting) const {
  unsigned bits = 0;
  for (std::size_t i = 0; i < strokes; ++i)
    bits |= (sighting.high[digits[digit].at(i)] != active_low ? 1U : 0U) << i;
  return bits;
}

bool Wiring::uses(std::size_t spot) const {
  return std::any_of(digits.begin(), digits.end(),
                     [spot](const DigitSpots& digit) { return contains(digit, spot); });
}

std::vector<Arrangement> matrix_arrangements(const Sightings& sightings) {
  const std::size_t rows = sightings.rows();
  const std::size_t columns = sightings.columns;
  if (rows == 1) return {};
  std::vector<Arrangement> all{lattice(sightings, rows, columns, columns, 1)};
  if (rows >= Wiring::strokes) all.push_back(lattice(sightings, columns, rows, 1, columns));
  if (columns > 8 && !sightings.host_scans)
    all.push_back(lattice(sightings, sightings.spots.size() / 8, 8, 8, 1));
  return all;
}

Arrangement stride_arrangement(const Sightings& sightings, std::size_t stride, std::size_t offset) {
  return lattice(sightings, (sightings.spots.size() + stride - 1) / stride + 1, stride, stride, 1,
                 offset - stride);
}

Arrangement sliding_arrangement(const Sightings& sightings) {
  const std::size_t count = sightings.spots.size();
  Arrangement arrangement = lattice(sightings, count, count, 1, 1);
  for (auto& row : lattice(sightings, count - 1, count, 1, 1, 1 - count))
    arrangement.push_back(std::move(row));
  return arrangement;
}

const Font& seven_segment_font() {
  static const Font font(DigitType::named("7seg").value_or(DigitType()));
  return font;
}

}  // namespace vfdproto
