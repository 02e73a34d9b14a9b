// Where words begin on a bus whose only framing is a start bit.
//
// A capture can open anywhere in a word, so every position is tried. Idle zeros bring the tries
// into step; until then each pays for the pauses that would fall inside its words. Pauses there
// are legal, which is why they are weighed and not simply obeyed.
#pragma once

#include "bus/line_survey.hpp"
#include "bus/link.hpp"

namespace vfdproto {

struct WordStep {
  std::size_t clocks_to_skip = 0;
  bool settled = false;  ///< More clocks would not change the answer.
  bool guessed = false;  ///< Nothing tells the remaining tries apart.
};

/// `start` is the capture's. `end` is too, if it ends after `bits`.
WordStep find_word_step(std::span<const ClockedBit> bits, std::size_t word_clocks, Time start,
                        std::optional<Time> end);

/// Looks at the first few words of a capture.
class StartBitStudy {
 public:
  explicit StartBitStudy(const ReaderSetup& setup)
      : pins_(setup.pins), word_clocks_(setup.words.clocks), sample_delay_(setup.sample_delay) {}

  /// True once more edges would not help.
  bool add(std::span<const Edge> edges);
  /// Warns if the capture opens mid-word, and returns the clocks to skip.
  std::size_t conclude(Diagnostics& diagnostics);

 private:
  void add(const Edge& edge);
  void weigh(std::optional<Time> end);

  PinMasks pins_;
  std::size_t word_clocks_;
  Time sample_delay_;
  std::vector<ClockedBit> bits_;
  std::optional<Time> start_;
  Edge last_{};
  WordStep step_;
  bool done_ = false;
};

}  // namespace vfdproto
