#include "bus/race_watch.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

void RaceWatch::feed(std::span<const Edge> edges) {
  if (edges.empty() || data_frames_) return;
  ChannelMask before = levels_.value_or(edges.front().levels.high);
  const Edge* clock = clock_ ? &*clock_ : nullptr;
  const ChannelMask clk = pins_[Role::clk], data = pins_[Role::data], inverted = pins_.inverted;
  for (const Edge& edge : edges) {
    const ChannelMask changed = edge.levels.high ^ std::exchange(before, edge.levels.high);
    if (lag_ && (changed & clk) != 0) judge_lag(edge.time);
    clock = (changed & clk) != 0 ? &edge : clock;
    const ChannelMask data_if_high = ((before ^ inverted) & clk) != 0 ? data : 0;
    if ((changed & data_if_high) != 0 && clock != nullptr) take_change(*clock, edge.time);
  }
  levels_ = before;
  if (clock != nullptr) clock_ = *clock;
}

/// Only the first change of data under each high clock counts.
void RaceWatch::take_change(const Edge& rise, Time time) {
  const bool latch_high = ((rise.levels.high ^ pins_.inverted) & pins_[Role::latch]) != 0;
  if (!accepts_clocks(gate_, latch_high) || std::exchange(rise_, rise.time) == rise.time) return;
  if (time == rise.time) {
    ++ties_;
  } else {
    lag_ = time - rise.time;
  }
}

void RaceWatch::judge_lag(Time fall) {
  const Time lag = std::exchange(lag_, std::nullopt).value_or(0ns);
  // Data that is held for a good part of the clock's high time is meant for the next clock.
  if (lag >= (fall - rise_) / 4) return;
  if (late_++ == 0) first_late_ = rise_;
  longest_lag_ = std::max(longest_lag_, lag);
}

void RaceWatch::report(Diagnostics& diagnostics) const {
  if (ties_ == 0 || late_ == 0) return;
  diagnostics.report(Fault::late_data, first_late_,
                     "data changes with the rising edge at {}, but just after it at {}, so some "
                     "bits may be misread; try --sample-delay {}ns",
                     counted(ties_, "clock"), late_, 2 * longest_lag_.count());
}

}  // namespace vfdproto
