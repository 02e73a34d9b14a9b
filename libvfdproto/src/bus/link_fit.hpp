// How identify asks a link whether some channels could be its lines.
#pragma once

#include <map>

#include "bus/line_survey.hpp"
#include "bus/pins.hpp"

namespace vfdproto {

/// A clock, and the lines around it that might go with it.
struct LineGuess {
  std::span<const Edge> edges;
  const std::vector<ChannelChanges>& tracks;
  const ClockSurvey& clock;
  const DataLine* data = nullptr;
  const FrameLine* frame = nullptr;  ///< Null to try a link that has no such line.
  bool frame_may_be_blanking = false;
  double unlatched_weight = 1;  ///< Under 1 where another line looks like a latch.

  /// The clock, data and latch among them.
  [[nodiscard]] BusPins serial_pins() const {
    BusPins pins;
    pins[Role::clk] = Pin{clock.channel};
    if (data != nullptr) pins[Role::data] = Pin{data->channel};
    if (frame != nullptr) pins[Role::latch] = Pin{frame->channel};
    return pins;
  }
};

/// The words that a shift register expects.
struct WordShape {
  std::size_t clocks = 0;
  std::size_t spare_clocks = 0;  ///< Those at the start that may be left out.
  bool single_clocks = false;
  bool may_repeat = false;  ///< Cascades of it are to be tried too.
};

struct LinkFit {
  BusPins pins;
  double score = 1;
  double weight = 1;  ///< What is left once other readings of the same lines are allowed for.
  /// For bits, a sentence. For bytes, where they are: "under the strobe".
  std::string reason;
  std::size_t word_clocks = 0;  ///< The commonest length.
  double regular_share = 1;     ///< Of the words, those of a length that fits.
  std::size_t repeats = 1;
  bool padded = false;
};

/// How often each length came.
using Histogram = std::map<std::size_t, std::size_t>;

/// A length and its count; zeros if there is none.
inline std::pair<std::size_t, std::size_t> commonest(const Histogram& histogram) {
  std::pair<std::size_t, std::size_t> best;
  for (const auto& entry : histogram) {
    if (entry.second > best.second) best = entry;
  }
  return best;
}

}  // namespace vfdproto
