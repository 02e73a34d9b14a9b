#include "decode/chip_trial.hpp"

#include "board/board_state.hpp"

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
        return diagnostics.failures() - diagnostics.tally(Fault::test_mode).count -
               diagnostics.tally(Fault::write_in_read_mode).count;
      };
      const std::uint64_t faults_before = faults();
      const std::uint64_t replies_before = diagnostics.tally(Fault::bad_reply).count;
      Transfer listing;
      simulation.engines[0]->apply(log.transfer(event), &listing);
      if (event.clock_count == 0 || !event.start_seen) continue;
      trial.steps.push_back({listing.bytes, faults() != faults_before,
                             diagnostics.tally(Fault::bad_reply).count != replies_before});
    }
  }
  trial.ram = simulation.state.chips[0].ram;
  return trial;
}

double command_plausibility(const Chip& chip, const ChipTrial& trial) {
  const CommandSpec& spec = chip.commands;
  double total = 0;
  for (const ChipTrial::Step& step : trial.steps) {
    if (step.faulty || step.bytes.empty()) continue;
    const std::uint8_t command = step.bytes[0].value_or(0xFF);
    bool tidy = true;
    for (const BitPattern& pattern :
         {spec.mode.value_or(spec.data), spec.data, spec.control, spec.address}) {
      tidy &= !pattern.matches(command) || (command & pattern.mask('x')) == 0;
    }
    const bool bare_address = spec.address.matches(command) && step.bytes.size() == 1;
    const bool short_read = spec.operation_of(command) == Operation::read_keys &&
                            step.bytes.size() != 1 + spec.key_bytes;
    total += !tidy ? 0.4 : (bare_address || short_read ? 0.7 : 1);
  }
  return trial.steps.empty() ? 0 : total / static_cast<double>(trial.steps.size());
}

}  // namespace vfdproto
