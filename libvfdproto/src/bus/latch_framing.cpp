#include "bus/latch_framing.hpp"

#include <algorithm>

namespace vfdproto {

const EventLog& LatchReader::feed(std::span<const Edge> edges) {
  return read_edges(
      edges, pins_[Role::latch] | pins_[Role::reset], [this](Time time, ChannelMask changed) {
        if (is_low(Role::reset)) {
          hold_in_reset(time, changed);
        } else {
          in_reset_ = false;
        }
        if ((changed & pins_[Role::latch]) != 0) {
          on_latch(time, rose(Role::clk, changed));
        } else if (rose(Role::clk, changed) && accepts_clocks(latch_.gate, is_high(Role::latch))) {
          clock_tied_ = false;
          clock(time);
        }
      });
}

/// A reset empties the shift stages, and leaves the outputs for the next latch to change.
void LatchReader::hold_in_reset(Time time, ChannelMask& changed) {
  changed &= ~pins_[Role::clk];
  if (std::exchange(in_reset_, true)) return;
  take_waiting_bit();
  log_.drop_first_clocks(log_.held());
  log_.abandon();
  log_.add_level(BusEvent::Kind::reset, time);
  held_at_release_ = 0;
  in_step_ = true;
}

void LatchReader::on_latch(Time time, bool clocked) {
  const bool loads = is_high(Role::latch) == latch_.loads_high();
  // A clock in the same sample belongs to the word, unless the two lines are tied together.
  const bool tied = clocked && loads && latch_.is_ungated() &&
                    latch_.action == LatchRules::Action::rising &&
                    (std::exchange(clock_tied_, true) || log_.held() == 0);
  if (!loads) {
    in_step_ = true;
    if (!latch_.is_ungated()) log_.begin(time, true);
    released_ = time;
    held_at_release_ = log_.held();
  }
  if (clocked && !tied) clock(time);
  if (!loads) return;

  take_waiting_bit();
  if (latch_.needs_low_clock && is_high(Role::clk)) {
    diagnostics_.report(Fault::load_while_clock_high, time,
                        "the latch rose while the clock was high; raise it while the clock is low");
  }
  if (!log_.is_open()) log_.begin(time, in_step_);
  if (latch_.is_ungated() || setup_.shares_latch) drop_foreign_clocks();
  end_transfer(time, tied ? Ending::tied : Ending::framed);
  in_step_ = true;
  if (tied) clock(time);
}

/// An ungated chip also shifts in what the host sends to other devices. A whole word pushes it out.
void LatchReader::drop_foreign_clocks() {
  const std::size_t word = setup_.words.clocks;
  if (held_at_release_ > 0 && log_.held() >= held_at_release_ + word) {
    log_.drop_first_clocks(held_at_release_);
    log_.begin(released_, true);
  } else if ((setup_.shares_clock || setup_.shares_latch) && log_.held() > word) {
    log_.drop_first_clocks(log_.held() - word);
    log_.begin(last_clock_, true);
  } else {
    return;
  }
  log_.held_clocks().front() |= dout_unknown;  // DOUT now shows the bits that were dropped.
}

void LatchReader::take_bit(Time time, ClockSample sample) {
  if (!log_.is_open()) log_.begin(time, in_step_);
  log_.add_clock(sample);
  last_clock_ = time;
  if (latch_.action == LatchRules::Action::transparent && is_high(Role::latch) &&
      was_high(Role::latch)) {
    end_transfer(time, Ending::transparent);
  } else if (log_.held() == limits::transfer_clocks) {
    end_transfer(time, Ending::overflow);
    in_step_ = false;
  }
}

void LatchReader::end_transfer(Time time, Ending ending) {
  if (ending == Ending::capture_end &&
      ((setup_.shares_clock && latch_.is_ungated()) || clock_tied_))
    return;
  const std::span<ClockSample> clocks = log_.held_clocks();
  // With no envelope to go by, a quiet spell before the first clock shows that none was missed.
  if (!log_.start_seen() && latch_.is_ungated() && clocks.size() > 1) {
    const Time period = (last_clock_ - log_.start()) / (std::ssize(clocks) - 1);
    log_.begin(log_.start(), (log_.start() - watched_since_) / 3 > period);
  }
  for (std::size_t first = 0; setup_.reverse_bytes && first + 8 <= clocks.size(); first += 8)
    std::reverse(&clocks[first], &clocks[first] + 8);
  log_.end(time, ending);
  held_at_release_ = 0;
}

void LatchReader::regain_sight(Time time, bool at_start) {
  watched_since_ = last_clock_ = time;
  const bool closed = latch_.is_ungated() ? latch_.idles_high && is_high(Role::latch)
                                          : !accepts_clocks(latch_.gate, is_high(Role::latch));
  in_step_ = closed || (at_start && setup_.from_reset);
}

void LatchMeter::restart() {
  accepting_ = accepts_clocks(latch_.gate, is_high(Role::latch));
  unlatched_rise_ = latch_rise_ = latch_opened_ = std::nullopt;
}

// Within one sample, the order is the one that the reader takes: open, data, clock, load.
void LatchMeter::before_clock(Time time, ChannelMask changed, IntervalSink& sink) {
  if ((changed & pins_[Role::latch]) != 0 && is_high(Role::latch) != latch_.loads_high())
    on_latch(time, sink);
}

void LatchMeter::after_clock(Time time, ChannelMask changed, IntervalSink& sink) {
  if ((changed & pins_[Role::latch]) != 0 && is_high(Role::latch) == latch_.loads_high())
    on_latch(time, sink);
}

void LatchMeter::on_clock(Time time, IntervalSink& sink) {
  sink.since(Limit::latch_to_clock, std::exchange(latch_opened_, std::nullopt), time);
  unlatched_rise_ = time;
}

void LatchMeter::on_latch(Time time, IntervalSink& sink) {
  const bool high = is_high(Role::latch);
  if (high) {
    latch_rise_ = time;
  } else {
    sink.since(Limit::latch_width, std::exchange(latch_rise_, std::nullopt), time);
  }
  accepting_ = accepts_clocks(latch_.gate, high);
  if (high == latch_.loads_high()) {
    sink.since(Limit::clock_to_latch, std::exchange(unlatched_rise_, std::nullopt), time);
    // An edge-triggered latch that does not gate the clock must be given time before the next.
    if (latch_.is_ungated() && latch_.action == LatchRules::Action::rising) latch_opened_ = time;
    return;
  }
  if (!latch_.is_ungated() || latch_.action == LatchRules::Action::transparent)
    latch_opened_ = time;
  unlatched_rise_.reset();
  if (!latch_.is_ungated()) start_transfer();
}

}  // namespace vfdproto
