#include <set>

#include "base/strings.hpp"
#include "decode/chip_trial.hpp"
#include "identify/chip_guess.hpp"

namespace vfdproto {
namespace {

std::size_t bad_replies(const ChipTrial& trial) {
  return static_cast<std::size_t>(
      std::count_if(trial.steps.begin(), trial.steps.end(),
                    [](const ChipTrial::Step& step) { return step.bad_reply; }));
}

/// Replies that read as all ones may be on a line of their own.
void look_for_dout(const ChipGuess& guess, const LineGuess& lines, RankedChip& candidate,
                   ChipTrial& trial) {
  for (const DataLine& line : lines.clock.data) {
    BusPins pins = candidate.pins;
    if (line.near_share < 0.8 || contains(pins.values, Pin{line.channel})) continue;
    pins[Role::dout] = Pin{line.channel};
    ChipTrial again = run_trial(*guess.board, pins, lines.edges);
    if (bad_replies(again) > 0) continue;
    candidate.pins = pins;
    trial = std::move(again);
    return;
  }
}

}  // namespace

std::optional<RankedChip> match_commands(const ChipGuess& guess, const LineGuess& lines,
                                         const LinkFit& fit) {
  const Chip& chip = guess.chip();

  RankedChip candidate{.chips = guess.chips, .pins = fit.pins, .takes_commands = true};
  ChipTrial trial = run_trial(*guess.board, candidate.pins, lines.edges);
  if (bad_replies(trial) > 0 && chip.has_pin(Role::dout))
    look_for_dout(guess, lines, candidate, trial);

  std::set<std::string> kinds;
  std::size_t valid = 0;
  bool carries_data = false;
  for (const ChipTrial::Step& step : trial.steps) {
    if (step.faulty || (step.bytes.empty() && step.evidence.kind.empty())) continue;
    ++valid;
    if (!step.evidence.kind.empty()) kinds.insert(step.evidence.kind);
    carries_data |= step.evidence.carries_data;
  }
  // Other devices' transfers do not count against a chip, so one or two may be its own by chance.
  if (kinds.empty() || (chip.link->traits().has_address && valid < 3)) return std::nullopt;
  // Any single byte is some command, so only data behind a command, and variety, are evidence.

  const auto differ = [](const ChipTrial::Step& a, const ChipTrial::Step& b) {
    return a.bytes != b.bytes;
  };
  const bool varies =
      std::adjacent_find(trial.steps.begin(), trial.steps.end(), differ) != trial.steps.end();
  const double purity = lines.frame != nullptr ? lines.frame->purity : 1;
  const double variety = !carries_data ? 0.5 : (kinds.size() > 1 ? 1 : 0.8 * (varies ? 1 : purity));
  candidate.score = command_plausibility(trial) * variety * fit.score * fit.weight *
                    (bad_replies(trial) > 0 ? 0.97 : 1);
  candidate.reason = formatted("{} of {} {} are valid commands: {}", valid,
                               counted(trial.steps.size(), "transfer"), fit.reason,
                               join({kinds.begin(), kinds.end()}, ", "));
  candidate.acts_like_display = acts_like_display(trial);
  candidate.faults = trial.steps.size() - valid;
  candidate.preference = static_cast<int>(trial.ram.size()) - (trial.ram.back() ? 1000 : 0);
  // Of LCD drivers that differ only in size, the larger shows all that the smaller would.
  if (chip.matrix.interleaved) candidate.preference = -static_cast<int>(trial.ram.size());
  return candidate;
}

}  // namespace vfdproto
