#include "identify/identify.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "chip/catalog.hpp"
#include "identify/chip_guess.hpp"

namespace vfdproto {
namespace {

constexpr double least_score = 0.5;
constexpr double sure_score = 0.6;
constexpr double sure_lead = 0.08;

/// Adds the guess, and its variant with a latch line if an option has one.
void add_guess(ChipGuess guess, std::vector<ChipGuess>& guesses) {
  const bool unlatched = guess.framing().type == Framing::Type::start_bit;
  const bool repeats = std::exchange(guess.may_repeat, guess.may_repeat && !unlatched);
  guesses.push_back(guess);
  if (!unlatched) return;
  guess.board = with_latch_channel(guess.board, 0);
  guess.may_repeat = repeats;
  if (guess.framing().needs_latch()) guesses.push_back(std::move(guess));
}

std::vector<ChipGuess> catalog_guesses() {
  std::vector<ChipGuess> guesses;
  for (const std::string& name : chip_names()) {
    const BoardPtr board = board_of_chips({name});
    const Chip& chip = board->chips[0].chip;
    add_guess({board, {name}, chip.cascades && chip.has_pin(Role::dout)}, guesses);
  }
  return guesses;
}

/// Two chips of different sizes in one cascade, for words that no one chip explains.
std::vector<ChipGuess> mixed_guesses(const std::vector<ChipGuess>& singles) {
  std::vector<ChipGuess> guesses;
  for (const ChipGuess& first : singles) {
    for (const ChipGuess& second : singles) {
      const bool alike = first.may_repeat && second.may_repeat &&
                         first.framing() == second.framing() && first.chip().blank &&
                         second.chip().blank &&
                         first.chip().blank->dark_when_high == second.chip().blank->dark_when_high;
      if (!alike || first.chip().shift.length == second.chip().shift.length) continue;
      const Names chips{first.chips[0], second.chips[0]};
      guesses.push_back({board_of_chips(chips), chips});
    }
  }
  return guesses;
}

/// A cascade's DOUT repeats the data a word later, and would otherwise tie with it.
bool echoes(const DataLine& line, const DataLine& source, std::size_t delay) {
  for (const std::size_t shift : {delay, delay - 1}) {
    const auto same = [](const ClockedBit& a, const ClockedBit& b) { return a.high == b.high; };
    if (shift > 0 && line.bits.size() >= 2 * shift &&
        std::equal(line.bits.begin() + static_cast<std::ptrdiff_t>(shift), line.bits.end(),
                   source.bits.begin(), same))
      return true;
  }
  return false;
}

/// A blanking pulse frames words as well as the latch inside it does.
bool surrounds_another(const FrameLine& frame, const Evidence& evidence) {
  const ChannelChanges& track = evidence.tracks[frame.channel];
  return frame.closes_briefly &&
         std::any_of(evidence.clock.frames.begin(), evidence.clock.frames.end(),
                     [&](const FrameLine& inner) {
                       const auto is_inside = [&](const FrameLine::Word& word) {
                         return track.is_high_after(word.close - 1ns) != frame.clocks_while_high;
                       };
                       return inner.channel != frame.channel && inner.score > 0.8 &&
                              inner.purity > 0.85 && inner.words.size() + 2 >= frame.words.size() &&
                              std::all_of(inner.words.begin(), inner.words.end(), is_inside);
                     });
}

bool ignores_latch_level(const Framing& framing) {
  return framing.is_ungated() && framing.latch == Framing::Latch::rising;
}

void match_all(const std::vector<ChipGuess>& guesses, const Evidence& evidence,
               std::vector<Candidate>& found) {
  const ClockSurvey& clock = evidence.clock;
  const auto likely = std::span(clock.data).first(std::min<std::size_t>(clock.data.size(), 3));
  const auto keep = [&found](std::optional<Candidate> candidate, double factor = 1) {
    if (candidate) found.emplace_back(std::move(*candidate)).score *= factor;
  };
  for (const DataLine& data : likely) {
    if (data.score < 0.2) break;
    double unlatched_weight = 1;
    for (const FrameLine& frame : clock.frames) {
      const auto is_source = [&](const DataLine& other) {
        return &other != &data && other.score > 0.2 &&
               echoes(data, other, frame.words.back().clocks);
      };
      if (frame.channel == data.channel || std::any_of(likely.begin(), likely.end(), is_source))
        continue;
      if (frame.score > 0.8 && frame.purity > 0.8 && frame.words.size() > 1 &&
          !frame.holds_back_a_clock) {
        // A line that comes long after the clocks may only happen to share their rate.
        unlatched_weight = std::min(unlatched_weight, frame.closes_late ? late_weight : 0.7);
      }
      const double doubt = surrounds_another(frame, evidence) ? 0.7 : 1;
      for (const ChipGuess& guess : guesses) {
        if (guess.framing().type == Framing::Type::strobed)
          keep(match_commands(guess, evidence, data, &frame));
        if (guess.framing().type == Framing::Type::latched)
          keep(match_latched(guess, evidence, data, frame), doubt);
      }
    }
    const bool has_latch = unlatched_weight < 1;
    for (const ChipGuess& guess : guesses) {
      for (const FrameLine& frame : clock.edge_frames) {
        if (!has_latch && frame.channel != data.channel && ignores_latch_level(guess.framing()))
          keep(match_latched(guess, evidence, data, frame), 0.9);
      }
      if (guess.framing().type == Framing::Type::two_wire)
        keep(match_commands(guess, evidence, data, nullptr));
      if (guess.framing().type == Framing::Type::start_bit)
        keep(match_start_bits(guess, evidence, data), unlatched_weight);
    }
  }
}

bool same_lines(const BusPins& a, const BusPins& b) {
  return a[Role::clk] == b[Role::clk] && a[Role::data] == b[Role::data] &&
         a[Role::latch] == b[Role::latch];
}

/// If the host makes mistakes on any reading, a few more do not rule a chip out. And words of one
/// length that all pass for commands could be either, so a narrow lead there settles nothing.
void tie_close_rivals(std::vector<Candidate>& found) {
  const Candidate best =
      *std::max_element(found.begin(), found.end(),
                        [](const Candidate& a, const Candidate& b) { return a.score < b.score; });
  for (Candidate& other : found) {
    const bool as_faulty = other.faults > best.faults && other.faults <= 2 * best.faults;
    const double reach = other.takes_commands != best.takes_commands ? 2 : (as_faulty ? 1 : 0);
    if (same_lines(other.pins, best.pins) && other.score > best.score - reach * sure_lead)
      other.score = best.score;
  }
}

Identification rank(const std::vector<ChipGuess>& guesses, std::span<const Edge> edges,
                    std::size_t channels, const BusPins& known) {
  const std::vector<ChannelChanges> tracks = tracks_of(edges, channels);
  Identification result;
  std::vector<Candidate>& found = result.candidates;
  for (std::size_t channel = 0; channel < tracks.size(); ++channel) {
    if (const auto clock = survey_clock(tracks, channel, edges.back().time - edges.front().time))
      match_all(guesses, {edges, tracks, *clock}, found);
  }
  std::erase_if(found, [&](const Candidate& candidate) {
    const auto conflicts = [&](Role role) {
      return known[role] && known[role] != candidate.pins[role];
    };
    return candidate.score < least_score || conflicts(Role::clk) || conflicts(Role::data) ||
           conflicts(Role::latch);
  });
  if (found.empty()) return result;
  tie_close_rivals(found);
  std::stable_sort(found.begin(), found.end(), [](const Candidate& a, const Candidate& b) {
    return a.score != b.score ? a.score > b.score : a.preference < b.preference;
  });

  const Candidate& best = found.front();
  while (result.tied < found.size() && found[result.tied].score == best.score &&
         same_lines(found[result.tied].pins, best.pins))
    ++result.tied;
  result.sure = best.score >= sure_score &&
                std::all_of(found.begin(), found.end(), [&](const Candidate& other) {
                  return same_lines(other.pins, best.pins) || other.score < best.score - sure_lead;
                });
  return result;
}

}  // namespace

Candidate candidate_on(const ChipGuess& guess, const Evidence& evidence, const DataLine& data,
                       const FrameLine* frame) {
  Candidate candidate{guess.chips};
  candidate.takes_commands = guess.chip().engine == Chip::Engine::command_bytes;
  candidate.pins[Role::clk] = Pin{evidence.clock.channel};
  candidate.pins[Role::data] = Pin{data.channel};
  if (frame != nullptr) candidate.pins[Role::latch] = Pin{frame->channel};
  return candidate;
}

Identification identify(Lookahead& capture, const BoardPtr& board, const BusPins& known) {
  std::vector<ChipGuess> guesses;
  if (board) {
    Names chips;
    for (const BoardChip& part : board->chips) chips.push_back(part.chip.name);
    add_guess({board, chips}, guesses);
  } else {
    guesses = catalog_guesses();
  }

  // A short look first, so that a live pipe gets its answer soon.
  struct LookLength {
    std::size_t edges;
    Time time;
  };
  const std::size_t channels = capture.info().channels.size();
  Identification result;
  std::size_t count = 0;
  for (const LookLength look : {LookLength{40'000, 3s}, LookLength{400'000, Time::max()}}) {
    const std::size_t before = count;
    while (count < look.edges && capture.peek(count) != nullptr &&
           (count < 2000 || capture.seen()[count].time - capture.seen()[1].time < look.time))
      ++count;
    if (count == before) break;
    const auto edges = std::span(capture.seen()).first(count);
    result = rank(guesses, edges, channels, known);
    if (result.sure) return result;
    Identification cleaned = rank(guesses, deglitched(edges, usual_glitch), channels, known);
    for (Candidate& candidate : cleaned.candidates) candidate.glitch = usual_glitch;
    if (cleaned.sure) return cleaned;
  }
  if (board || count == 0 || !result.candidates.empty()) return result;
  return rank(mixed_guesses(guesses), std::span(capture.seen()).first(count), channels, known);
}

}  // namespace vfdproto
