// A guess at how seven-segment digits sit among the spots of a capture.
#pragma once

#include "learn/sightings.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

inline constexpr std::size_t no_spot = SIZE_MAX;

struct Wiring {
  static constexpr std::size_t strokes = 7, point = 7, colon = 8;
  using DigitSpots = std::array<std::size_t, 9>;
  static constexpr DigitSpots unwired{no_spot, no_spot, no_spot, no_spot, no_spot,
                                      no_spot, no_spot, no_spot, no_spot};

  std::vector<DigitSpots> digits;
  bool active_low = false;
  auto operator<=>(const Wiring&) const = default;

  /// Bit n is stroke n.
  [[nodiscard]] unsigned shape(std::size_t digit, const Sighting& sighting) const;
  [[nodiscard]] bool uses(std::size_t spot) const;
};

/// One way for digits to share their wiring: a digit is a row, and a stroke is the same column in
/// each. An entry is a spot, or `no_spot`.
using Arrangement = std::vector<std::vector<std::size_t>>;

/// A digit for each grid, for each segment line, or for each byte.
std::vector<Arrangement> matrix_arrangements(const Sightings& sightings);
/// Digits side by side in a static register, `stride` outputs each, from `offset` on.
Arrangement stride_arrangement(const Sightings& sightings, std::size_t stride, std::size_t offset);
/// Each digit is the first, moved along by any number of spots. Row 0 is the first itself.
Arrangement sliding_arrangement(const Sightings& sightings);

const Font& seven_segment_font();

struct Solutions {
  std::vector<Wiring> wirings;  ///< Best first, up to a bounded number.
  Names doubts;
};

/// `readings` match the sightings' `at_times`. Throws NoResult, naming a reading, if none fits.
Solutions solve_from_readings(const Sightings& sightings, const std::vector<Reading>& readings);
/// The wiring under which most shapes are figures. Throws NoResult if there is none.
Solutions solve_from_shapes(const Sightings& sightings);

}  // namespace vfdproto
