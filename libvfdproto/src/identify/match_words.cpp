// Shift registers and register files, which show little but the length of their words.
#include <cmath>
#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "identify/chip_guess.hpp"

namespace vfdproto {
namespace {

/// How well words name registers. Words that could as well be a one-hot grid select beside
/// segments score 1; those that could not, more.
double register_evidence(const Chip& chip, const DataLine& data, const FrameLine& frame,
                         std::size_t length) {
  const std::size_t word_clocks = chip.word_rules().clocks;
  std::set<unsigned> addresses;
  std::size_t valid = 0, total = 0, mixed = 0;
  for (const FrameLine::Word& word : frame.words) {
    std::set<unsigned> in_word;
    for (std::size_t first = 0; word.clocks == length && first < length;
         first += word_clocks, ++total) {
      const auto address = static_cast<std::uint8_t>(data.number_at(word.first_clock + first, 8));
      if (!chip.has_register(address)) continue;
      ++valid;
      addresses.insert(address);
      if (!chip.is_no_operation(address)) in_word.insert(address);
    }
    mixed += in_word.size() > 1 ? 1 : 0;
  }
  // A host gives the chips of a cascade one register at a time; sparse outputs do not.
  const bool telling = addresses.size() > 5 && ratio(mixed, frame.words.size()) < 0.2;
  return std::pow(ratio(valid, total), 2) * (telling ? 1.3 : 1);
}

/// A line that is dark at every latch and pulses once a word.
std::optional<Pin> find_blanking(const BlankSpec& blank, const LineGuess& lines,
                                 const FrameLine& frame, const BusPins& taken) {
  for (std::size_t channel = 0; channel < lines.tracks.size() && frame.words.size() >= 8;
       ++channel) {
    const ChannelChanges& track = lines.tracks[channel];
    const auto changes =
        std::upper_bound(track.changes.begin(), track.changes.end(), frame.words.back().close) -
        track.changes.begin();
    const auto dark =
        std::count_if(frame.words.begin(), frame.words.end(), [&](const FrameLine::Word& word) {
          return track.is_high_after(word.close) == blank.dark_when_high;
        });
    const bool once_a_word =
        std::abs(ratio(static_cast<std::size_t>(changes), frame.words.size()) - 2) < 0.3;
    if (once_a_word && ratio(static_cast<std::size_t>(dark), frame.words.size()) > 0.97 &&
        !contains(taken.values, Pin{channel}))
      return Pin{channel};
  }
  return std::nullopt;
}

}  // namespace

RankedChip match_words(const ChipGuess& guess, const LineGuess& lines, const LinkFit& fit) {
  const Chip& chip = guess.chip();
  RankedChip candidate{guess.chips, fit.pins, fit.score, fit.reason};
  if (lines.frame != nullptr) {
    candidate.chips.resize(fit.repeats * guess.chips.size(), guess.chips[0]);
    candidate.preference = static_cast<int>(2 * candidate.chips.size()) + (fit.padded ? 1 : 0);
    if (chip.blank)
      candidate.pins[Role::blank] = find_blanking(*chip.blank, lines, *lines.frame, candidate.pins);
  }
  if (chip.has_settings()) {
    // Register numbers vouch for a chip even where some words are the wrong length.
    const double evidence = register_evidence(chip, *lines.data, *lines.frame, fit.word_clocks);
    candidate.score *= std::min(std::sqrt(fit.regular_share) * evidence, 1.15);
    candidate.reason += ", and they name its registers";
  } else {
    candidate.score *= std::pow(fit.regular_share, 6);
  }
  candidate.score = std::min(candidate.score, 0.99) * fit.weight;
  return candidate;
}

}  // namespace vfdproto
