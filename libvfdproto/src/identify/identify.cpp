#include "identify/identify.hpp"

#include <functional>
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "chip/catalog.hpp"
#include "identify/chip_guess.hpp"

namespace vfdproto {
namespace {

constexpr double least_long_shot = 0.3;
constexpr double least_score = 0.5;
constexpr double sure_score = 0.6;
constexpr double sure_lead = 0.08;
constexpr double uncommon_weight = 0.95;

/// Adds the guess, and its variant with a latch line if an option has one.
void add_guess(ChipGuess guess, std::vector<ChipGuess>& guesses) {
  const bool unlatched = guess.bus().link->traits().start_bits > 0;
  const bool repeats = std::exchange(guess.may_repeat, guess.may_repeat && !unlatched);
  guesses.push_back(guess);
  if (!unlatched) return;
  guess.board = with_latch_channel(guess.board, 0);
  guess.may_repeat = repeats;
  if (guess.bus().link->traits().needs(Role::latch)) guesses.push_back(std::move(guess));
}

const std::vector<ChipGuess>& catalog_guesses() {
  static const std::vector<ChipGuess> all = [] {
    std::vector<ChipGuess> guesses;
    for (const std::string& name : chip_names()) {
      const BoardPtr& board = catalog_board(name);
      const Chip& chip = board->chips[0].chip;
      add_guess({board, {name}, chip.cascades && chip.has_pin(Role::dout)}, guesses);
    }
    return guesses;
  }();
  return all;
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
bool surrounds_another(const FrameLine& frame, const LineGuess& lines) {
  const ChannelChanges& track = lines.tracks[frame.channel];
  return frame.closes_briefly &&
         std::any_of(lines.clock.frames.begin(), lines.clock.frames.end(),
                     [&](const FrameLine& inner) {
                       const auto is_inside = [&](const FrameLine::Word& word) {
                         return track.is_high_after(word.close - 1ns) != frame.clocks_while_high;
                       };
                       return inner.channel != frame.channel && inner.score > 0.8 &&
                              inner.purity > 0.85 && inner.words.size() + 2 >= frame.words.size() &&
                              std::all_of(inner.words.begin(), inner.words.end(), is_inside);
                     });
}

void match_one(const ChipGuess& guess, const LineGuess& lines, std::vector<RankedChip>& found) {
  WordShape shape = guess.chip().word_shape();
  shape.clocks = guess.bus().words.clocks;
  shape.may_repeat = guess.may_repeat;
  const auto fit = guess.bus().link->fit(lines, shape);
  if (!fit) return;
  auto candidate = guess.bus().link->traits().bytes ? match_commands(guess, lines, *fit)
                                                    : match_words(guess, lines, *fit);
  if (!candidate) return;
  candidate->is_uncommon = guess.chip().is_uncommon;
  if (candidate->is_uncommon) candidate->score *= uncommon_weight;
  found.push_back(*candidate);
}

/// Tries each guess with the data line of `lines`, with each line that might frame it and with
/// none.
void match_data_line(const std::vector<ChipGuess>& guesses, LineGuess lines,
                     std::span<const DataLine> rivals, std::vector<RankedChip>& found) {
  const DataLine& data = *lines.data;
  for (const FrameLine& frame : lines.clock.frames) {
    const auto is_source = [&](const DataLine& other) {
      return &other != &data && other.score > 0.2 && echoes(data, other, frame.words.back().clocks);
    };
    if (frame.channel == data.channel || std::any_of(rivals.begin(), rivals.end(), is_source))
      continue;
    if (frame.score > 0.8 && frame.purity > 0.8 && frame.words.size() > 1 &&
        !frame.holds_back_a_clock) {
      // A line that comes long after the clocks may only happen to share their rate.
      lines.unlatched_weight =
          std::min(lines.unlatched_weight, frame.closes_late ? late_weight : 0.7);
    }
    lines.frame = &frame;
    lines.frame_may_be_blanking = surrounds_another(frame, lines);
    for (const ChipGuess& guess : guesses) match_one(guess, lines, found);
  }
  for (const ChipGuess& guess : guesses) {
    for (const FrameLine& frame : lines.clock.edge_frames) {
      lines.frame = &frame;
      if (lines.unlatched_weight == 1 && frame.channel != data.channel)
        match_one(guess, lines, found);
    }
    lines.frame = nullptr;
    match_one(guess, lines, found);
  }
}

void match_all(const std::vector<ChipGuess>& guesses, LineGuess lines,
               std::vector<RankedChip>& found) {
  for (const ChipGuess& guess : guesses) match_one(guess, lines, found);
  const auto likely =
      std::span(lines.clock.data).first(std::min<std::size_t>(lines.clock.data.size(), 3));
  for (const DataLine& data : likely) {
    lines.data = &data;
    if (data.score >= 0.2) match_data_line(guesses, lines, likely, found);
  }
}

/// A blanking pin, a DOUT or a reset is found beside the lines that make the bus, or not at all.
bool frames_words(Role role) {
  return role != Role::blank && role != Role::dout && role != Role::reset;
}

const RankedChip& best_of(const std::vector<RankedChip>& found) {
  return *std::max_element(
      found.begin(), found.end(),
      [](const RankedChip& a, const RankedChip& b) { return a.score < b.score; });
}

/// If the host makes mistakes on any reading, a few more do not rule a chip out. And words of one
/// length that all pass for commands could be either, so a narrow lead there settles nothing.
void tie_close_rivals(std::vector<RankedChip>& found) {
  const RankedChip best = best_of(found);
  for (RankedChip& other : found) {
    const bool as_faulty = other.faults > best.faults && other.faults <= 2 * best.faults;
    const double reach = other.takes_commands != best.takes_commands ? 2 : (as_faulty ? 1 : 0);
    if (same_lines(other.pins, best.pins) && other.score > best.score - reach * sure_lead)
      other.score = best.score;
  }
}

ChipRanking rank(const std::vector<ChipGuess>& guesses, std::span<const Edge> edges,
                 std::size_t channels, const BusPins& known) {
  const std::vector<ChannelChanges> tracks = tracks_of(edges, channels);
  ChipRanking result;
  std::vector<RankedChip>& found = result.candidates;
  for (std::size_t channel = 0; channel < tracks.size(); ++channel) {
    if (const auto clock = survey_clock(tracks, channel, edges.back().time - edges.front().time))
      match_all(guesses, {edges, tracks, *clock}, found);
  }
  std::erase_if(found, [&](const RankedChip& candidate) {
    const auto conflicts = [&](Role role) {
      return frames_words(role) && known[role] && known[role] != candidate.pins[role];
    };
    return candidate.score < least_long_shot ||
           std::any_of(all_roles.begin(), all_roles.end(), conflicts);
  });
  if (found.empty()) return result;
  const auto is_listed = [rare_is_best = best_of(found).is_uncommon](const RankedChip& candidate) {
    return candidate.score >= least_score && (rare_is_best || !candidate.is_uncommon);
  };
  const auto is_better = [](const RankedChip& a, const RankedChip& b) {
    return a.score != b.score ? a.score > b.score : a.preference < b.preference;
  };
  std::remove_copy_if(found.begin(), found.end(), std::back_inserter(result.long_shots), is_listed);
  std::stable_sort(result.long_shots.begin(), result.long_shots.end(), is_better);
  std::erase_if(found, std::not_fn(is_listed));
  if (found.empty()) return result;
  tie_close_rivals(found);
  std::stable_sort(found.begin(), found.end(), is_better);

  const RankedChip& best = found.front();
  while (result.tied < found.size() && found[result.tied].score == best.score &&
         same_lines(found[result.tied].pins, best.pins))
    ++result.tied;
  result.sure = best.score >= sure_score &&
                std::all_of(found.begin(), found.end(), [&](const RankedChip& other) {
                  return same_lines(other.pins, best.pins) || other.score < best.score - sure_lead;
                });
  return result;
}

}  // namespace

bool same_lines(const BusPins& a, const BusPins& b) {
  return std::all_of(all_roles.begin(), all_roles.end(),
                     [&](Role role) { return !frames_words(role) || a[role] == b[role]; });
}

const BoardPtr& catalog_board(const std::string& name) {
  static const std::map<std::string, BoardPtr> all = [] {
    std::map<std::string, BoardPtr> boards;
    for (const std::string& each : chip_names()) boards.emplace(each, board_of_chips({each}));
    return boards;
  }();
  return all.at(name);
}

std::span<const Edge> look_at(Lookahead& capture, LookLength length) {
  std::size_t count = 0;
  while (count < length.edges && capture.peek(count) != nullptr &&
         (count < 2000 || capture.seen()[count].time - capture.seen()[1].time < length.time))
    ++count;
  return std::span(capture.seen()).first(count);
}

ChipRanking rank_chips(std::span<const Edge> edges, std::size_t channels, const BusPins& known,
                       const BoardPtr& board) {
  if (edges.empty()) return {};
  std::vector<ChipGuess> own;
  if (board) {
    Names chips;
    for (const BoardChip& part : board->chips) chips.push_back(part.chip.name);
    add_guess({board, chips}, own);
  }
  const std::vector<ChipGuess>& guesses = board ? own : catalog_guesses();
  ChipRanking result = rank(guesses, edges, channels, known);
  if (result.sure) return result;
  const Edges calm = deglitched(edges, usual_glitch);
  const auto same = [](const Edge& a, const Edge& b) { return a.levels == b.levels; };
  if (calm.empty() || std::equal(edges.begin(), edges.end(), calm.begin(), calm.end(), same))
    return result;
  ChipRanking cleaned = rank(guesses, calm, channels, known);
  for (auto* list : {&cleaned.candidates, &cleaned.long_shots}) {
    for (RankedChip& candidate : *list) candidate.glitch = usual_glitch;
  }
  return cleaned.sure ? cleaned : result;
}

ChipRanking identify(Lookahead& capture, const BoardPtr& board, const BusPins& known) {
  ChipRanking result;
  std::size_t count = 0;
  for (const LookLength length : {short_look, long_look}) {
    const auto edges = look_at(capture, length);
    if (std::exchange(count, edges.size()) == edges.size()) break;
    result = rank_chips(edges, capture.info().channels.size(), known, board);
    if (result.sure) break;
  }
  return result;
}

}  // namespace vfdproto
