#include "lint/timing_watch.hpp"

#include "base/numbers.hpp"

namespace vfdproto {

TimingWatch::TimingWatch(const BoardModel& board, const Bus& bus, const BusPins& pins)
    : framing_(bus.framing), chip_(board.head(bus).chip), pins_(pins) {
  const std::string on_bus = board.buses.size() > 1 ? " on " + board.head(bus).name : "";
  const auto define = [&](Limit limit, const char* code, const char* what) {
    measures_[limit] = {code, what + on_bus, bus.timing[limit]};
  };
  define(Limit::clock_period, "clock-rate", "the clock period");
  define(Limit::clock_high, "clock-width", "the clock's high time");
  define(Limit::clock_low, "clock-width", "the clock's low time");
  define(Limit::setup, "setup", "data setup");
  define(Limit::hold, "hold", "data hold");
  define(Limit::latch_width, "latch-width", "the latch pulse");
  define(Limit::clock_to_latch, "clock-to-latch", "last clock to latch");
  define(Limit::latch_to_clock, "latch-to-clock", "latch to first clock");
  define(Limit::read_wait, "read-wait", "the wait before a read");
  define(Limit::read_period, "clock-rate", "the clock period in a read");
  whole_cycle_ = {"", "", {bus.timing[Limit::clock_high].time + bus.timing[Limit::clock_low].time}};
  several_cycles_ = {"", "", {bus.timing[Limit::clock_period].time * std::int64_t{span_clocks}}};
  if (!framing_.needs_latch()) pins_.latch = 0;
}

void TimingWatch::since(Limit limit, std::optional<Time> start, Time end) {
  if (start) measures_[limit].add(end - *start, end);
}

void TimingWatch::feed(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    if ((edge.levels.unknown & (pins_.clk | pins_.latch)) != 0) {
      started_ = false;
      continue;
    }
    const ChannelMask before = std::exchange(now_, edge.levels.high ^ pins_.inverted);
    if (!std::exchange(started_, true)) {
      marks_ = {};
      accepting_ = framing_.type != Framing::Type::two_wire &&
                   framing_.accepts_clocks((now_ & pins_.latch) != 0);
      continue;
    }
    const ChannelMask changed = before ^ now_;
    const bool latch_high = (now_ & pins_.latch) != 0;
    const bool loads = latch_high == (framing_.latch != Framing::Latch::falling);
    // Within one sample, the order is the one the bus reader takes: open, data, clock, load.
    if ((changed & pins_.latch) != 0 && !loads) on_latch(edge.time, latch_high);
    if ((changed & pins_.data) != 0) on_data(edge.time, (before & now_ & pins_.clk) != 0);
    if ((changed & pins_.clk) != 0 && accepting_)
      (now_ & pins_.clk) != 0 ? on_clock_rise(edge.time) : on_clock_fall(edge.time);
    if ((changed & pins_.latch) != 0 && loads) on_latch(edge.time, latch_high);
  }
}

void TimingWatch::on_clock_rise(Time time) {
  saw_clocks_ = true;
  since(Limit::clock_low, std::exchange(marks_.fall, std::nullopt), time);
  since(Limit::clock_period, marks_.rise, time);
  if (marks_.reading) since(Limit::read_period, marks_.rise, time);
  if (marks_.rise) whole_cycle_.add(time - *marks_.rise, time);
  since(Limit::setup, std::exchange(marks_.data, std::nullopt), time);
  since(Limit::latch_to_clock, std::exchange(marks_.latch_opened, std::nullopt), time);
  marks_.rise = marks_.held_since = marks_.unlatched_rise = time;

  const Time earlier = std::exchange(marks_.rises.at(marks_.clocks % span_clocks), time);
  if (marks_.clocks >= span_clocks) several_cycles_.add(time - earlier, time);
  if (marks_.clocks < 8 && (now_ & pins_.data) != 0) marks_.command |= 1U << marks_.clocks;
  if (++marks_.clocks == 8 && marks_.start_seen &&
      chip_.commands.is_read(static_cast<std::uint8_t>(marks_.command))) {
    marks_.command_end = time;
    marks_.reading = true;
  }
}

void TimingWatch::on_clock_fall(Time time) {
  since(Limit::clock_high, marks_.rise, time);
  if (marks_.clocks >= framing_.clocks_per_byte())
    since(Limit::read_wait, std::exchange(marks_.command_end, std::nullopt), time);
  marks_.fall = time;
}

void TimingWatch::on_latch(Time time, bool high) {
  if (high) {
    marks_.latch_rise = time;
  } else {
    since(Limit::latch_width, std::exchange(marks_.latch_rise, std::nullopt), time);
  }
  accepting_ = framing_.accepts_clocks(high);
  if (high == (framing_.latch != Framing::Latch::falling)) {
    since(Limit::clock_to_latch, std::exchange(marks_.unlatched_rise, std::nullopt), time);
    // An edge-triggered latch that does not gate the clock must be given time before the next.
    if (framing_.gate == Framing::Gate::any && framing_.latch == Framing::Latch::rising)
      marks_.latch_opened = time;
  } else {
    if (framing_.gate != Framing::Gate::any || framing_.latch == Framing::Latch::transparent)
      marks_.latch_opened = time;
    marks_.unlatched_rise.reset();
    if (framing_.gate != Framing::Gate::any) start_transfer();
  }
}

void TimingWatch::on_data(Time time, bool clock_stays_high) {
  since(Limit::hold, std::exchange(marks_.held_since, std::nullopt), time);
  marks_.data = time;
  if (framing_.type != Framing::Type::two_wire || !clock_stays_high) return;
  accepting_ = (now_ & pins_.data) == 0;
  start_transfer();
}

void TimingWatch::start_transfer() {
  marks_ = {.data = marks_.data,
            .held_since = marks_.held_since,
            .latch_rise = marks_.latch_rise,
            .latch_opened = marks_.latch_opened,
            .start_seen = true};
}

void TimingWatch::judge(Time resolution, LintReport& report) const {
  // If a cycle is surely too short, so is one of its halves; that is news only if neither shows it.
  const bool half_fails = measures_[Limit::clock_high].surely_fails(resolution) ||
                          measures_[Limit::clock_low].surely_fails(resolution);
  for (std::size_t i = 0; i < limit_count; ++i) {
    const auto limit = static_cast<Limit>(i);
    const bool proven = limit == Limit::clock_period
                            ? several_cycles_.surely_fails(resolution)
                            : (limit == Limit::clock_high || limit == Limit::clock_low) &&
                                  !half_fails && whole_cycle_.surely_fails(resolution);
    measures_[limit].judge(resolution, proven, report);
  }
}

}  // namespace vfdproto
