// Scores chips against the lines around one clock: a function for each kind of framing.
#pragma once

#include "bus/line_survey.hpp"
#include "identify/identify.hpp"

namespace vfdproto {

struct ChipGuess {
  BoardPtr board;
  Names chips;
  bool may_repeat = false;  ///< Cascades of it are to be tried too.

  [[nodiscard]] const Chip& chip() const { return board->chips[0].chip; }
  [[nodiscard]] const Framing& framing() const { return board->buses[0].framing; }
};

struct Evidence {
  std::span<const Edge> edges;
  const std::vector<ChannelChanges>& tracks;
  const ClockSurvey& clock;
};

/// `frame` is null for the framings that have no such line.
std::optional<Candidate> match_commands(const ChipGuess& guess, const Evidence& evidence,
                                        const DataLine& data, const FrameLine* frame);
std::optional<Candidate> match_latched(const ChipGuess& guess, const Evidence& evidence,
                                       const DataLine& data, const FrameLine& frame);
std::optional<Candidate> match_start_bits(const ChipGuess& guess, const Evidence& evidence,
                                          const DataLine& data);

/// A candidate for `guess` on these lines, with no score yet.
Candidate candidate_on(const ChipGuess& guess, const Evidence& evidence, const DataLine& data,
                       const FrameLine* frame);

}  // namespace vfdproto
