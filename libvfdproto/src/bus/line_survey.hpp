// How each channel of a capture behaves beside one that might be a clock. No chip comes into it.
#pragma once

#include <span>

#include <memory>
#include "capture/edge.hpp"

namespace vfdproto {

inline double ratio(std::size_t part, std::size_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

/// One channel's changes.
struct ChannelChanges {
  bool starts_high = false;
  std::vector<Time> changes;

  [[nodiscard]] bool is_high_after(Time time) const;
};
std::vector<ChannelChanges> tracks_of(std::span<const Edge> edges, std::size_t channels);

struct ClockedBit {
  Time time;
  bool high;
};

/// A channel that might carry data.
struct DataLine {
  std::size_t channel = 0;
  double score = 0;       ///< 1 if it changes only beside clocks, once each, in one phase.
  double near_share = 0;  ///< Of its changes, those beside a clock.
  std::vector<ClockedBit> bits;

  /// `count` bits from `first`, high bit first.
  [[nodiscard]] unsigned number_at(std::size_t first, std::size_t count) const;
};

/// A channel that might mark off words: clocks come at one of its levels.
struct FrameLine {
  struct Word {
    std::size_t first_clock;
    std::size_t clocks;
    Time close;
  };
  std::size_t channel = 0;
  bool clocks_while_high = false;
  bool by_edge_alone = false;  ///< A word is all the clocks between two rises, at either level.
  double purity = 0;           ///< The share of all clocks that come at that level.
  double score = 0;            ///< 1 if it closes each word at a like delay, and does little else.
  bool closes_briefly = false;
  bool closes_late = false;  ///< Many clock periods after a word's last.
  /// As a blanking pulse around a start-bit word's last one does.
  bool holds_back_a_clock = false;
  std::vector<Word> words;
};

/// What is left of the score of a line that closes late.
inline constexpr double late_weight = 0.85;

struct LinkFit;

struct ClockSurvey {
  std::size_t channel = 0;
  std::vector<Time> rises;
  Time period{0};
  double busy_share = 0;       ///< Of the capture's time, that within two periods of a clock.
  std::vector<DataLine> data;  ///< Best first.
  std::vector<FrameLine> frames;
  std::vector<FrameLine> edge_frames;  ///< Lines that fall in the middle of their words.
  mutable std::shared_ptr<const std::optional<LinkFit>> parallel_fit;  ///< Null until it is sought.
};

/// Empty if `clock` has too few edges to be one. `length` is the capture's.
std::optional<ClockSurvey> survey_clock(const std::vector<ChannelChanges>& tracks,
                                        std::size_t clock, Time length);

}  // namespace vfdproto
