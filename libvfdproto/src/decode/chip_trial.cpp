#include "decode/chip_trial.hpp"
#include <algorithm>
#include <set>

namespace vfdproto {

ChipTrial run_trial(const BoardModel& board, const BusPins& pins, std::span<const Edge> edges,
                    const ReaderSetup& setup) {
  constexpr std::size_t most_steps = 1000;
  constexpr std::size_t batch = 4096;
  Diagnostics diagnostics;
  ChipSimulation simulation(board, {pins}, setup, diagnostics);
  LinkReader& reader = *simulation.readers[0];
  reader.study(edges);
  reader.end_study();
  ChipTrial trial;
  for (std::size_t first = 0; first < edges.size() && trial.steps.size() < most_steps;
       first += batch) {
    const EventLog& log = reader.feed(edges.subspan(first, std::min(batch, edges.size() - first)));
    for (const BusEvent& event : log.events()) {
      if (event.kind != BusEvent::Kind::transfer) continue;
      // A test pattern or a missing pull-up is no evidence against the chip.
      const auto faults = [&] {
        return diagnostics.failures() - diagnostics.count(Fault::test_mode) -
               diagnostics.count(Fault::write_in_read_mode) - diagnostics.count(Fault::bit_order);
      };
      const std::uint64_t faults_before = faults();
      const std::uint64_t replies_before = diagnostics.count(Fault::bad_reply);
      Transfer listing;
      simulation.engines[0]->apply(log.transfer(event), &listing);
      trial.was_on |= simulation.state.chips[0].settings.on.value_or(false);
      if (event.clock_count == 0 || !event.start_seen || !simulation.engines[0]->evidence().counts)
        continue;
      trial.steps.push_back({listing.bytes, faults() != faults_before,
                             diagnostics.count(Fault::bad_reply) != replies_before,
                             simulation.engines[0]->evidence()});
    }
  }
  trial.ram = simulation.state.chips[0].ram;
  return trial;
}

double command_plausibility(const ChipTrial& trial) {
  double total = 0;
  for (const ChipTrial::Step& step : trial.steps)
    total += step.faulty ? 0 : step.evidence.plausibility;
  return trial.steps.empty() ? 0 : total / static_cast<double>(trial.steps.size());
}

bool acts_like_display(const ChipTrial& trial) {
  std::set<std::string> kinds;
  std::size_t faults = 0;
  std::size_t writes = 0;
  for (const ChipTrial::Step& step : trial.steps) {
    faults += step.faulty ? 1 : 0;
    if (step.faulty || step.evidence.plausibility < 0.5) continue;
    if (!step.evidence.kind.empty()) kinds.insert(step.evidence.kind);
    writes += step.evidence.carries_data && !step.evidence.kind.starts_with("reads") ? 1 : 0;
  }
  const auto known = trial.ram.size() - static_cast<std::size_t>(std::count(
                                            trial.ram.begin(), trial.ram.end(), std::nullopt));
  const double plausibility = command_plausibility(trial);
  if (writes == 0 || known == 0 || plausibility < 0.7) return false;
  if (trial.was_on && (kinds.size() >= 3 || (kinds.size() == 2 && plausibility >= 0.8)))
    return true;
  const bool is_filled = 2 * known >= trial.ram.size() && known >= 4;
  const bool is_refreshed =
      is_filled && (trial.was_on || writes >= 3 * std::min<std::size_t>(known, 8));
  return faults == 0 && plausibility > 0.95 && (kinds.size() >= 3 || is_refreshed);
}

}  // namespace vfdproto
