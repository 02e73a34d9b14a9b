// Shift registers and register files, which show little but the length of their words.
#include <cmath>
#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "decode/chip_trial.hpp"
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

/// The one line that darkens some words' turns, as a host does to hide a leading zero. Where there
/// are several such lines, they select digits.
std::optional<Pin> find_digit_blanking(const BlankSpec& blank, const LineGuess& lines,
                                       const FrameLine& frame, const BusPins& taken) {
  std::optional<Pin> found;
  for (std::size_t channel = 0; channel < lines.tracks.size() && frame.words.size() >= 8;
       ++channel) {
    const ChannelChanges& track = lines.tracks[channel];
    if (contains(taken.values, Pin{channel})) continue;
    std::size_t dark = 0;
    std::size_t at_words = 0;
    for (std::size_t i = 1; i < frame.words.size(); ++i) {
      const FrameLine::Word& word = frame.words[i];
      const Time slack = (word.close - frame.words[i - 1].close) / 10;
      const auto after = [&](Time time) {
        return std::upper_bound(track.changes.begin(), track.changes.end(), time);
      };
      at_words += static_cast<std::size_t>(after(word.close + slack) -
                                           after(lines.clock.rises[word.first_clock] - slack));
      dark += track.is_high_after(word.close + slack) == blank.dark_when_high ? 1 : 0;
    }
    const auto changes =
        std::upper_bound(track.changes.begin(), track.changes.end(), frame.words.back().close) -
        track.changes.begin();
    if (at_words < 6 || ratio(at_words + 2, static_cast<std::size_t>(changes)) < 0.95) continue;
    if (found || dark == 0 || 2 * dark > frame.words.size()) return std::nullopt;
    found = Pin{channel};
  }
  return found;
}

/// Other devices take whole bytes, or up to 20 bits, under a select that spans the word.
bool has_telling_words(const ChipGuess& guess, const LineGuess& lines, const LinkFit& fit) {
  if (guess.bus().link->traits().start_bits > 0) return fit.score * fit.weight >= 0.7;
  if (lines.frame == nullptr || fit.regular_share < 0.9 || fit.padded || lines.frame->closes_late ||
      lines.frame->words.front().clocks == 1)
    return false;
  const auto is_reply = [&](const DataLine& other) {
    return &other != lines.data && other.score > 0.5;
  };
  if (fit.word_clocks > 20 && fit.word_clocks % 8 != 0) return fit.repeats == 1;
  const auto is_pulsed = [&](const FrameLine::Word& word) {
    return lines.tracks[lines.frame->channel].is_high_after(word.close + 20 * lines.clock.period) ==
           lines.frame->clocks_while_high;
  };
  return lines.frame->closes_briefly && !guess.bus().link->traits().idles_high[Role::latch] &&
         lines.frame->words.size() >= 2 &&
         std::all_of(lines.frame->words.begin(), lines.frame->words.end(), is_pulsed) &&
         lines.clock.busy_share < 0.5 &&
         std::none_of(lines.clock.data.begin(), lines.clock.data.end(), is_reply);
}

}  // namespace

RankedChip match_words(const ChipGuess& guess, const LineGuess& lines, const LinkFit& fit) {
  const Chip& chip = guess.chip();
  RankedChip candidate{guess.chips, fit.pins, fit.score, fit.reason};
  candidate.chips.resize(fit.repeats * guess.chips.size(), guess.chips[0]);
  // A part with every output bonded shows all that its smaller kin would.
  candidate.preference = static_cast<int>(4 * candidate.chips.size()) + (fit.padded ? 2 : 0) +
                         (chip.unbonded.empty() ? 0 : 1);
  candidate.acts_like_display = has_telling_words(guess, lines, fit);
  if (lines.frame != nullptr && chip.blank) {
    auto& blank = candidate.pins[Role::blank];
    blank = find_blanking(*chip.blank, lines, *lines.frame, candidate.pins);
    if (!blank) blank = find_digit_blanking(*chip.blank, lines, *lines.frame, candidate.pins);
  }
  if (chip.has_settings()) {
    // Register numbers vouch for a chip even where some words are the wrong length.
    const double evidence = register_evidence(chip, *lines.data, *lines.frame, fit.word_clocks);
    candidate.score *= std::min(std::sqrt(fit.regular_share) * evidence, 1.15);
    candidate.reason += ", and they name its registers";
    candidate.acts_like_display =
        candidate.score >= 0.5 &&
        acts_like_display(run_trial(
            candidate.chips == guess.chips ? *guess.board : *board_of_chips(candidate.chips),
            candidate.pins, lines.edges));
  } else {
    candidate.score *= std::pow(fit.regular_share, 6);
  }
  candidate.score = std::min(candidate.score, 0.99) * fit.weight;
  return candidate;
}

}  // namespace vfdproto
