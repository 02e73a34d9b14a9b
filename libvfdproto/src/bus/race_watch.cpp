#include "bus/race_watch.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

void RaceWatch::feed(std::span<const Edge> edges) {
  // On two wires, data that changes under a high clock is a start or a stop.
  if (edges.empty() || framing_.type == Framing::Type::two_wire) return;
  if (ties_ > 0 || has_tie(edges)) {
    for (const Edge& edge : edges) {
      const ChannelMask now = edge.levels.high;
      step(edge.time, now ^ pins_.inverted, now ^ std::exchange(levels_, now).value_or(now));
    }
  }
  levels_ = edges.back().levels.high;
}

/// Most captures have none, and pay only for this look.
bool RaceWatch::has_tie(std::span<const Edge> edges) const {
  ChannelMask before = levels_.value_or(edges.front().levels.high);
  ChannelMask changed_with_rise = 0;
  for (const Edge& edge : edges) {
    const ChannelMask changed = edge.levels.high ^ std::exchange(before, edge.levels.high);
    const bool rises = (changed & (edge.levels.high ^ pins_.inverted) & pins_.clk) != 0;
    changed_with_rise |= rises ? changed : 0;
  }
  return (changed_with_rise & pins_.data) != 0;
}

void RaceWatch::step(Time time, ChannelMask now, ChannelMask changed) {
  const bool data_changed = (changed & pins_.data) != 0;
  if ((changed & pins_.clk) == 0) {
    if (data_changed && rise_ && !lag_) lag_ = time - *rise_;
    return;
  }
  // Data that is held for a good part of the clock's high time is meant for the next clock.
  if (rise_ && lag_ && *lag_ < (time - *rise_) / 4) {
    if (late_++ == 0) first_late_ = *rise_;
    longest_lag_ = std::max(longest_lag_, *lag_);
  }
  const bool counts = (now & pins_.clk) != 0 && framing_.accepts_clocks((now & pins_.latch) != 0);
  ties_ += counts && data_changed ? 1 : 0;
  rise_ = counts && !data_changed ? std::optional(time) : std::nullopt;
  lag_.reset();
}

void RaceWatch::report(Diagnostics& diagnostics) const {
  if (ties_ == 0 || late_ == 0) return;
  diagnostics.report(Fault::late_data, first_late_,
                     "data changes with the rising edge at {}, but just after it at {}, so some "
                     "bits may be misread; try --sample-delay {}ns",
                     counted(ties_, "clock"), late_, 2 * longest_lag_.count());
}

}  // namespace vfdproto
