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
  if (idle_) return;
  for (const Edge& edge : edges) {
    if (!stated_rate_ && edges_in_grid_++ < enough_for_grid) grid_.add(edge);
    const ChannelMask changed =
        edge.levels.high ^ std::exchange(levels_, edge.levels.high).value_or(edge.levels.high);
    if (edge.time < from_) continue;
    if ((changed & pins_[Role::clk]) != 0) take_clock(edge);
    if ((changed & pins_[Role::data]) != 0) take_change(edge);
  }
}

bool RaceWatch::is_selected(const Edge& edge) const {
  return accepts_clocks(gate_, (pins_.levels_at(edge) & pins_[Role::latch]) != 0);
}

/// Under a high clock the first change counts, and under a low one the last.
void RaceWatch::take_change(const Edge& edge) {
  if (is_selected(edge) && (!sampled_ || !change_)) change_ = edge.time;
}

void RaceWatch::take_clock(const Edge& edge) {
  const bool rises = (pins_.levels_at(edge) & pins_[Role::clk]) != 0;
  const Time began = std::exchange(clock_edge_, edge.time);
  const bool was_sampled = std::exchange(sampled_, rises && is_selected(edge));
  const auto change = std::exchange(change_, std::nullopt);
  if (!change || began == Time::min()) return;
  const Time lag = *change - began;
  // Data that is held for a good part of the clock's high time is meant for the next clock.
  if (was_sampled && lag < (edge.time - began) / 4) {
    ++(lag == 0ns ? ties_ : late_);
    first_racing_ = std::min(first_racing_, began);
    longest_lag_ = std::max(longest_lag_, lag);
  } else {
    ++(rises && lag > edge.time - *change ? set_ups_ : others_);
  }
}

void RaceWatch::report(Diagnostics& diagnostics) const {
  const std::uint64_t racing = ties_ + late_;
  if (racing == 0) return;
  const Time sample = period_of(stated_rate_.value_or(grid_.rate()));
  if (ties_ > 0 && late_ > 0 && longest_lag_ <= sample + 1ns) {
    if (sample_delay_ >= longest_lag_) return;
    diagnostics.report(Fault::late_data, first_racing_,
                       "data changes in the rising edge's own sample at {}, but in the next at {}, "
                       "so some bits may be misread; try --sample-delay {}ns",
                       counted(ties_, "clock"), late_, 2 * longest_lag_.count());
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
