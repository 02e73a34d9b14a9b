#include "bus/race_watch.hpp"

#include <utility>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

RaceWatch::RaceWatch(const LinkTraits& link, const BusPins& pins, const DecodeOptions& options)
    : gate_(link.gate),
      idle_(!link.needs(Role::clk) || (link.bytes && link.selector == Role::data)),
      pins_(pins),
      from_(options.from.value_or(Time::min())),
      sample_delay_(options.sample_delay),
      stated_rate_(options.sample_rate) {}

void RaceWatch::feed(std::span<const Edge> edges) {
  constexpr std::size_t enough_for_grid = 4096;
  if (idle_ || edges.empty()) return;
  for (std::size_t i = 0; !stated_rate_ && edges_in_grid_ < enough_for_grid && i < edges.size();
       ++i, ++edges_in_grid_)
    grid_.add(edges[i]);
  ChannelMask levels = levels_.value_or(edges.front().levels.high);
  for (; !edges.empty() && edges.front().time < from_; edges = edges.subspan(1))
    levels = edges.front().levels.high;

  // Copies, which stay in registers: this runs for every edge.
  const ChannelMask clock = pins_[Role::clk], data = pins_[Role::data];
  ClockPhase phase = phase_;
  for (const Edge& edge : edges) {
    const ChannelMask changed = edge.levels.high ^ std::exchange(levels, edge.levels.high);
    if ((changed & clock) != 0) {
      if (phase.change != Time::min()) judge(phase, edge);
      phase = {edge.time, levels};
    }
    // Under a high clock the first change counts, and under a low one the last.
    if ((changed & data) != 0 && is_selected(levels) &&
        (phase.change == Time::min() || !samples(phase)))
      phase.change = edge.time;
  }
  phase_ = phase;
  levels_ = levels;
}

bool RaceWatch::is_selected(ChannelMask levels) const {
  return accepts_clocks(gate_, ((levels ^ pins_.inverted) & pins_[Role::latch]) != 0);
}

bool RaceWatch::samples(ClockPhase phase) const {
  return phase.began != Time::min() && ((phase.levels ^ pins_.inverted) & pins_[Role::clk]) != 0 &&
         is_selected(phase.levels);
}

inline void RaceWatch::judge(ClockPhase phase, const Edge& end) {
  if (phase.began == Time::min()) return;
  const Time lag = phase.change - phase.began;
  // Data that is held for a good part of the clock's high time is meant for the next clock.
  if (samples(phase) && lag < (end.time - phase.began) / 4) {
    ++(lag == 0ns ? ties_ : late_);
    first_racing_ = std::min(first_racing_, phase.began);
    longest_lag_ = std::max(longest_lag_, lag);
  } else {
    const bool rises = (pins_.levels_at(end) & pins_[Role::clk]) != 0;
    ++(rises && lag > end.time - phase.change ? set_ups_ : others_);
  }
}

Time RaceWatch::needed_delay() const {
  const Time sample = period_of(stated_rate_.value_or(grid_.rate()));
  return ties_ > 0 && late_ > 0 && longest_lag_ <= sample + 1ns ? 2 * longest_lag_ : 0ns;
}

void RaceWatch::report(Diagnostics& diagnostics) const {
  const std::uint64_t racing = ties_ + late_;
  if (racing == 0) return;
  const Time sample = period_of(stated_rate_.value_or(grid_.rate()));
  if (needed_delay() > 0ns) {
    if (sample_delay_ >= longest_lag_) return;
    diagnostics.report(Fault::late_data, first_racing_,
                       "data changes in the rising edge's own sample at {}, but in the next at {}, "
                       "so some bits may be misread; try --sample-delay {}ns",
                       counted(ties_, "clock"), late_, needed_delay().count());
    return;
  }
  if (racing < 8 || others_ > racing / 3 || set_ups_ > racing / 20) return;
  constexpr Time fine_sample = 20ns;
  if (late_ == 0 && sample > fine_sample) {
    diagnostics.report(Fault::maybe_clock_phase, first_racing_,
                       "data changes in the same sample as the rising clock, {}. If it truly comes "
                       "no earlier, the host is in the wrong SPI mode; sample faster to tell",
                       counted(ties_, "time"));
    return;
  }
  diagnostics.report(
      Fault::clock_phase, first_racing_,
      "data changes on the rising clock, which is when the chip reads it ({}, up to {} after the "
      "edge). The host seems to be in the wrong SPI mode; use mode 0 or 3",
      counted(racing, "time"), format_duration(longest_lag_));
}

}  // namespace vfdproto
