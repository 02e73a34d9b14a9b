#include "bus/bus_reader.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

ChannelMask mask_of(const std::optional<Pin>& pin) { return pin ? channel_bit(pin->channel) : 0; }

}  // namespace

PinMasks::PinMasks(const BusPins& pins)
    : clk(mask_of(pins[Role::clk])),
      data(mask_of(pins[Role::data])),
      latch(mask_of(pins[Role::latch])),
      blank(mask_of(pins[Role::blank])),
      dout(mask_of(pins[Role::dout])) {
  for (const auto& pin : pins.values) inverted |= pin && pin->inverted ? mask_of(pin) : 0;
}

BusReader::BusReader(Framing framing, const BusPins& pins, Options options,
                     Diagnostics& diagnostics)
    : framing_(framing),
      pins_(pins),
      vital_(pins_.clk | pins_.latch | (framing.type == Framing::Type::two_wire ? pins_.data : 0)),
      options_(options),
      diagnostics_(diagnostics) {}

void BusReader::drop_delivered() {
  events_.clear();
  clocks_.erase(clocks_.begin(),
                clocks_.begin() + static_cast<std::ptrdiff_t>(std::exchange(first_clock_, 0)));
}

void BusReader::feed(std::span<const Edge> edges) {
  drop_delivered();
  for (const Edge& edge : edges) {
    const ChannelMask now = edge.levels.high ^ pins_.inverted;
    ChannelMask changed = now ^ now_;
    // A delayed sample is taken early rather than let the next clock or a gap overtake it.
    if (waiting_clock_ && (edge.time - *waiting_clock_ > options_.sample_delay ||
                           ((changed & now & pins_.clk) | (edge.levels.unknown & vital_)) != 0)) {
      take_bit(*std::exchange(waiting_clock_, std::nullopt));
    }
    before_ = std::exchange(now_, now);
    if ((edge.levels.unknown | unknown_ | unknown_before_) != 0) changed = cross_gap(edge, now);

    if ((changed & pins_.blank) != 0) {
      events_.push_back({.kind = (now & pins_.blank) != 0 ? BusEvent::Kind::blank_high
                                                          : BusEvent::Kind::blank_low,
                         .start = edge.time,
                         .time = edge.time});
    }
    if (framing_.type == Framing::Type::two_wire) {
      step_two_wire(edge.time, changed);
    } else if ((changed & pins_.latch) != 0 && framing_.needs_latch()) {
      step_latched(edge.time, changed);
    } else if ((changed & now & pins_.clk) == 0) {
      continue;
    } else if (framing_.type == Framing::Type::start_bit) {
      step_start_bit(edge.time);
    } else if (framing_.accepts_clocks((now & pins_.latch) != 0)) {
      clock_tied_ = false;
      clock(edge.time);
    }
  }
}

ChannelMask BusReader::cross_gap(const Edge& edge, ChannelMask now) {
  ChannelMask unknown_now = edge.levels.unknown;
  // An open-drain line that nothing drives is high.
  if (framing_.type == Framing::Type::two_wire) unknown_now &= ~edge.levels.high;
  unknown_before_ = std::exchange(unknown_, unknown_now);
  const bool was_blind = (unknown_before_ & vital_) != 0;
  const bool blind = (unknown_now & vital_) != 0;
  const ChannelMask changed = (now ^ before_) | unknown_before_;

  if (blind && !was_blind) {
    gap_since_ = edge.time;
    if (held() > 0) end(edge.time, Ending::gap);
    open_ = false;
  } else if (was_blind && !blind) {
    if (gap_since_) {
      diagnostics_.report(Fault::data_gap, gap_since_,
                          "no data for {}; whatever was sent then is missing from later frames",
                          format_duration(edge.time - *gap_since_));
      begin(edge.time, false);
      end(edge.time, Ending::gap);
    }
    watched_since_ = last_clock_ = edge.time;
    const bool trusted = !std::exchange(started_, true) &&
                         (options_.from_reset || framing_.type == Framing::Type::start_bit);
    const bool closed = framing_.gate == Framing::Gate::any
                            ? framing_.latch_idles_high && (now & pins_.latch) != 0
                            : !framing_.accepts_clocks((now & pins_.latch) != 0);
    in_step_ = trusted || (framing_.needs_latch() && closed);
    stray_clocks_ = 0;
  }
  return changed & ~unknown_now & (blind || was_blind ? pins_.blank : ~ChannelMask{0});
}

void BusReader::step_latched(Time time, ChannelMask changed) {
  const bool latch_high = (now_ & pins_.latch) != 0;
  const bool loads = latch_high == (framing_.latch != Framing::Latch::falling);
  const bool clocked = (changed & now_ & pins_.clk) != 0;
  // A clock in the same sample belongs to the word, unless the two lines are tied together.
  const bool tied = clocked && loads && framing_.gate == Framing::Gate::any &&
                    framing_.latch == Framing::Latch::rising &&
                    (std::exchange(clock_tied_, true) || pins_.clk == pins_.latch);
  if (!loads) {
    in_step_ = true;
    if (framing_.gate != Framing::Gate::any) begin(time, true);
    released_ = time;
    held_at_release_ = held();
  }
  if (clocked && !tied) clock(time);
  if (!loads) return;
  if (waiting_clock_) take_bit(*std::exchange(waiting_clock_, std::nullopt));
  if (framing_.latch_needs_low_clock && (now_ & pins_.clk) != 0) {
    diagnostics_.report(Fault::load_while_clock_high, time,
                        "the latch rose while the clock was high; raise it while the clock is low");
  }
  if (!open_) begin(time, in_step_);
  if (framing_.is_ungated()) drop_foreign_clocks();
  end(time, Ending::framed);
  in_step_ = true;
  if (tied) clock(time);
}

/// An ungated chip also shifts in what the host sends to other devices. A whole word pushes it out.
void BusReader::drop_foreign_clocks() {
  if (held_at_release_ > 0 && held() >= held_at_release_ + framing_.word_clocks) {
    first_clock_ += held_at_release_;
    begin(released_, true);
  } else if (options_.shares_clock && held() > framing_.word_clocks) {
    first_clock_ = clocks_.size() - framing_.word_clocks;
    begin(last_clock_, true);
  } else {
    return;
  }
  clocks_[first_clock_] |= dout_unknown;  // DOUT now shows the bits that were dropped.
}

void BusReader::step_start_bit(Time time) {
  if (options_.clocks_to_skip > 0) {
    --options_.clocks_to_skip;
  } else {
    clock(time);
  }
}

void BusReader::step_two_wire(Time time, ChannelMask changed) {
  if ((changed & now_ & pins_.clk) != 0) {
    if (open_) {
      clock(time);
    } else {
      ++stray_clocks_;
    }
  } else if ((changed & pins_.data) != 0 && (now_ & pins_.clk) != 0) {
    if (waiting_clock_) take_bit(*std::exchange(waiting_clock_, std::nullopt));
    // The clock has to rise once more before data can signal a stop; that one carries no bit.
    if (held() % framing_.clocks_per_byte() == 1) clocks_.pop_back();
    if (open_) end(time, Ending::framed);
    report_stray_clocks(time);
    if ((now_ & pins_.data) == 0) begin(time, true);
  }
}

void BusReader::report_stray_clocks(Time time) {
  if (const std::size_t count = std::exchange(stray_clocks_, 0);
      count > 1 && !options_.shares_clock) {
    diagnostics_.report(Fault::cut_transfer, time, "{} with no start before them were skipped",
                        counted(count, "clock"));
  }
}

void BusReader::clock(Time time) {
  // A shift register's output is read before the edge moves it, a reply after.
  const bool before = framing_.type != Framing::Type::strobed;
  const bool dout_known = (~(before ? unknown_before_ : unknown_) & pins_.dout) != 0;
  waiting_dout_ =
      !dout_known ? dout_unknown : (((before ? before_ : now_) & pins_.dout) != 0 ? dout_high : 0);
  if (options_.sample_delay > 0ns) {
    waiting_clock_ = time;
  } else {
    take_bit(time);
  }
}

void BusReader::take_bit(Time time) {
  ClockSample bit = waiting_dout_;
  bit |= (unknown_ & pins_.data) != 0 ? data_unknown : ((now_ & pins_.data) != 0 ? data_high : 0);
  if (framing_.type == Framing::Type::start_bit) {
    take_start_bit(time, bit);
    return;
  }
  if (!open_) begin(time, in_step_);
  clocks_.push_back(bit);
  last_clock_ = time;
  if (framing_.latch == Framing::Latch::transparent && (now_ & before_ & pins_.latch) != 0) {
    end(time, Ending::transparent);
  } else if (held() == limits::transfer_clocks) {
    end(time, Ending::overflow);
    in_step_ = false;
  }
}

void BusReader::take_start_bit(Time time, ClockSample bit) {
  if ((now_ & pins_.latch) != 0) bit &= dout_high | dout_unknown;
  const Time interval = time - std::exchange(last_clock_, time);
  if (!in_step_) {
    // After missing data, only a word's length of zeros or a long pause shows where words begin.
    in_step_ = stray_clocks_ + 1 >= framing_.word_clocks ||
               (clock_interval_ > 0ns && interval / 16 > clock_interval_);
    stray_clocks_ = (bit & (data_high | data_unknown)) != 0 ? 0 : stray_clocks_ + 1;
    if (!in_step_) return;
    diagnostics_.report(Fault::lost_step, time,
                        "back in step with the start bits; the clocks since the gap were skipped");
  }
  if (open_) {
    clock_interval_ = held() == 1 ? interval : std::min(clock_interval_, interval);
  } else if ((bit & data_high) != 0) {
    begin(time, true);
  } else {
    in_step_ = (bit & data_unknown) == 0;
    if (!in_step_) stray_clocks_ = 0;
    return;
  }
  clocks_.push_back(bit);
  if (held() == framing_.word_clocks) end(time, Ending::framed);
}

void BusReader::begin(Time time, bool start_seen) {
  open_ = true;
  start_ = time;
  start_seen_ = start_seen;
}

void BusReader::end(Time time, Ending ending) {
  const std::size_t count = held();
  // With no envelope to go by, a quiet spell before the first clock shows that none was missed.
  if (!start_seen_ && framing_.is_ungated() && count > 1) {
    start_seen_ = (start_ - watched_since_) / 3 >
                  (last_clock_ - start_) / static_cast<std::int64_t>(count - 1);
  }
  for (std::size_t first = first_clock_; options_.reverse_bytes && first + 8 <= clocks_.size();
       first += 8) {
    std::reverse(clocks_.data() + first, clocks_.data() + first + 8);
  }
  events_.push_back(
      {BusEvent::Kind::transfer, ending, start_seen_, start_, time, first_clock_, count});
  first_clock_ = clocks_.size();
  held_at_release_ = 0;
  open_ = false;
}

void BusReader::finish(Time end_time) {
  drop_delivered();
  if (waiting_clock_) take_bit(*std::exchange(waiting_clock_, std::nullopt));
  const bool foreign = options_.shares_clock && framing_.is_ungated();
  if (held() > 0 && !foreign) end(end_time, Ending::capture_end);
  open_ = false;
  if (framing_.type == Framing::Type::two_wire) report_stray_clocks(end_time);
}

}  // namespace vfdproto
