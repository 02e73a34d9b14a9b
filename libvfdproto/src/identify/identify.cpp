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

/// Adds the suspect, and its variant with a latch line if an option has one.
void add_suspect(Suspect suspect, std::vector<Suspect>& suspects) {
  const bool unlatched = suspect.framing().type == Framing::Type::start_bit;
  const bool repeats = std::exchange(suspect.may_repeat, suspect.may_repeat && !unlatched);
  suspects.push_back(suspect);
  if (!unlatched) return;
  suspect.board = with_latch_channel(suspect.board, 0);
  suspect.may_repeat = repeats;
  if (suspect.framing().needs_latch()) suspects.push_back(std::move(suspect));
}

std::vector<Suspect> catalog_suspects() {
  std::vector<Suspect> suspects;
  for (const std::string& name : chip_names()) {
    const BoardPtr board = board_of_chips({name});
    const Chip& chip = board->chips[0].chip;
    add_suspect({board, {name}, chip.cascades && chip.has_pin(Role::dout)}, suspects);
  }
  return suspects;
}

/// Two chips of different sizes in one cascade, for words that no one chip explains.
std::vector<Suspect> mixed_suspects(const std::vector<Suspect>& singles) {
  std::vector<Suspect> suspects;
  for (const Suspect& first : singles) {
    for (const Suspect& second : singles) {
      const bool alike = first.may_repeat && second.may_repeat &&
                         first.framing() == second.framing() && first.chip().blank &&
                         second.chip().blank &&
                         first.chip().blank->dark_when_high == second.chip().blank->dark_when_high;
      if (!alike || first.chip().shift.length == second.chip().shift.length) continue;
      const Names chips{first.chips[0], second.chips[0]};
      suspects.push_back({board_of_chips(chips), chips});
    }
  }
  return suspects;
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
  const Track& track = evidence.tracks[frame.channel];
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

void match_all(const std::vector<Suspect>& suspects, const Evidence& evidence,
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
      for (const Suspect& suspect : suspects) {
        if (suspect.framing().type == Framing::Type::strobed)
          keep(match_commands(suspect, evidence, data, &frame));
        if (suspect.framing().type == Framing::Type::latched)
          keep(match_latched(suspect, evidence, data, frame), doubt);
      }
    }
    const bool has_latch = unlatched_weight < 1;
    for (const Suspect& suspect : suspects) {
      for (const FrameLine& frame : clock.edge_frames) {
        if (!has_latch && frame.channel != data.channel && ignores_latch_level(suspect.framing()))
          keep(match_latched(suspect, evidence, data, frame), 0.9);
      }
      if (suspect.framing().type == Framing::Type::two_wire)
        keep(match_commands(suspect, evidence, data, nullptr));
      if (suspect.framing().type == Framing::Type::start_bit)
        keep(match_start_bits(suspect, evidence, data), unlatched_weight);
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

Identification rank(const std::vector<Suspect>& suspects, std::span<const Edge> edges,
                    std::size_t channels, const BusPins& known) {
  const std::vector<Track> tracks = tracks_of(edges, channels);
  Identification result;
  std::vector<Candidate>& found = result.candidates;
  for (std::size_t channel = 0; channel < tracks.size(); ++channel) {
    if (const auto clock = survey_clock(tracks, channel, edges.back().time - edges.front().time))
      match_all(suspects, {edges, tracks, *clock}, found);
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

Candidate candidate_on(const Suspect& suspect, const Evidence& evidence, const DataLine& data,
                       const FrameLine* frame) {
  Candidate candidate{suspect.chips};
  candidate.takes_commands = suspect.chip().engine == Chip::Engine::command_bytes;
  candidate.pins[Role::clk] = Pin{evidence.clock.channel};
  candidate.pins[Role::data] = Pin{data.channel};
  if (frame != nullptr) candidate.pins[Role::latch] = Pin{frame->channel};
  return candidate;
}

Identification identify(Lookahead& capture, const BoardPtr& board, const BusPins& known) {
  std::vector<Suspect> suspects;
  if (board) {
    Names chips;
    for (const BoardChip& part : board->chips) chips.push_back(part.chip.name);
    add_suspect({board, chips}, suspects);
  } else {
    suspects = catalog_suspects();
  }

  // A short look first, so that a live pipe gets its answer soon.
  struct Look {
    std::size_t edges;
    Time time;
  };
  const std::size_t channels = capture.info().channels.size();
  Identification result;
  std::size_t count = 0;
  for (const Look look : {Look{40'000, 3s}, Look{400'000, Time::max()}}) {
    const std::size_t before = count;
    while (count < look.edges && capture.peek(count) != nullptr &&
           (count < 2000 || capture.seen()[count].time - capture.seen()[1].time < look.time))
      ++count;
    if (count == before) break;
    const auto edges = std::span(capture.seen()).first(count);
    result = rank(suspects, edges, channels, known);
    if (result.sure) return result;
    Identification cleaned = rank(suspects, deglitched(edges, usual_glitch), channels, known);
    for (Candidate& candidate : cleaned.candidates) candidate.glitch = usual_glitch;
    if (cleaned.sure) return cleaned;
  }
  if (board || count == 0 || !result.candidates.empty()) return result;
  return rank(mixed_suspects(suspects), std::span(capture.seen()).first(count), channels, known);
}

}  // namespace vfdproto
