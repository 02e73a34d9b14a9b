// Seven-segment wirings that all fit the readings.
#pragma once

#include <functional>
#include "learn/digits/wired_panel.hpp"

namespace vfdproto {

struct ExactWiring {
  static constexpr std::size_t strokes = 7;
  using DigitSites = std::array<std::size_t, strokes>;
  static constexpr DigitSites unwired{no_site, no_site, no_site, no_site,
                                      no_site, no_site, no_site};

  std::vector<DigitSites> digits;
  const Sightings* sightings = nullptr;

  bool operator==(const ExactWiring&) const = default;
  bool operator<(const ExactWiring& other) const {
    return digits != other.digits ? digits < other.digits : std::less()(sightings, other.sightings);
  }
  [[nodiscard]] bool uses(std::size_t site) const;
};

/// The one that makes most of the capture legible, with a doubt that says what is open.
WiredPanel likeliest_of(std::vector<ExactWiring> wirings);

}  // namespace vfdproto
