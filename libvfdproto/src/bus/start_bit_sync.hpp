// Where words begin on a bus whose only framing is a start bit.
//
// A capture can open anywhere in a word, so every position is tried. Idle zeros bring the tries
// into step; until then each pays for the pauses that would fall inside its words. Pauses there
// are legal, which is why they are weighed and not simply obeyed.
#pragma once

#include "bus/framing.hpp"
#include "capture/filters.hpp"

namespace vfdproto {

struct ClockedBit {
  Time time;
  bool high;
};

struct WordStep {
  std::size_t clocks_to_skip = 0;
  bool settled = false;  ///< More clocks would not change the answer.
  bool guessed = false;  ///< Nothing tells the remaining tries apart.
};

/// `start` is the capture's. `end` is too, if it ends after `bits`.
WordStep find_word_step(std::span<const ClockedBit> bits, std::size_t word_clocks, Time start,
                        std::optional<Time> end);

/// Looks a few words ahead, warns if the capture opens mid-word, and returns the clocks to skip.
std::size_t sync_to_start_bits(Lookahead& capture, const Framing& framing, const BusPins& pins,
                               Time sample_delay, Diagnostics& diagnostics);

}  // namespace vfdproto
