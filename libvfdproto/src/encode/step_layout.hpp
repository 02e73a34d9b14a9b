// When each word of one step of a scan is shifted in, and when it is latched.
#pragma once

#include "encode/transmitter.hpp"

namespace vfdproto {

class StepLayout {
 public:
  /// Words go one after another, and are latched in the opposite order; or, `side_by_side`, only
  /// those of one lane do, and nothing waits longer than a chip needs.
  StepLayout(std::span<OutgoingWord> words, const Transmitter& transmitter, bool side_by_side);

  [[nodiscard]] Time shifting() const { return shifting_; }
  [[nodiscard]] Time latching() const { return latching_; }
  /// From the start of the latching to when word `index` takes effect.
  [[nodiscard]] Time until_effect(std::size_t index) const {
    return places_[index].latch_origin + words_[index].drawing.effect;
  }

  /// Sets the words' origins for the shifting to end, or the latching to start, at `time`.
  void place(WordPart part, Time time) const;

 private:
  struct Place {
    Time shift_origin{0};
    Time latch_origin{0};
  };

  std::span<OutgoingWord> words_;
  std::vector<Place> places_;
  Time shifting_{0};
  Time latching_{0};
};

}  // namespace vfdproto
