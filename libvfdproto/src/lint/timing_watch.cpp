#include "lint/timing_watch.hpp"

namespace vfdproto {

TimingWatch::TimingWatch(const BoardModel& board, const Bus& bus, const BusPins& pins)
    : meter_(bus.link->make_meter(pins, bus.words)) {
  const std::string on_bus = board.buses.size() > 1 ? " on " + board.head(bus).name : "";
  for (const Limit limit : all_limits) {
    const LimitNames& names = limit_names[limit];
    tallies_[limit] = {std::string(names.code), std::string(names.words) + on_bus,
                       bus.timing[limit]};
  }
  whole_cycle_ = {"", "", {bus.timing[Limit::clock_high].time + bus.timing[Limit::clock_low].time}};
  several_cycles_ = {"", "", {bus.timing[Limit::clock_period].time * std::int64_t{span_cycles}}};
}

void TimingWatch::add(Limit limit, Time start, Time end) {
  tallies_[limit].add(end - start, end);
  if (limit != Limit::clock_period) return;
  whole_cycle_.add(end - start, end);
  if (std::exchange(last_cycle_end_, end) != start) cycles_in_a_row_ = 0;
  cycle_starts_.at(cycles_in_a_row_++ % span_cycles) = start;
  if (cycles_in_a_row_ >= span_cycles)
    several_cycles_.add(end - cycle_starts_.at(cycles_in_a_row_ % span_cycles), end);
}

void TimingWatch::judge(Time resolution, LintReport& report) const {
  // If a cycle is surely too short, so is one of its halves; that is news only if neither shows it.
  const bool half_fails = tallies_[Limit::clock_high].surely_fails(resolution) ||
                          tallies_[Limit::clock_low].surely_fails(resolution);
  for (const Limit limit : all_limits) {
    const bool is_half = limit == Limit::clock_high || limit == Limit::clock_low;
    const bool proven = limit == Limit::clock_period
                            ? several_cycles_.surely_fails(resolution)
                            : is_half && !half_fails && whole_cycle_.surely_fails(resolution);
    tallies_[limit].judge(resolution, proven, report);
  }
}

}  // namespace vfdproto
