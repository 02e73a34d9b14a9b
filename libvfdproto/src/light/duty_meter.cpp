#include "light/duty_meter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/numbers.hpp"

namespace vfdproto {
namespace {

constexpr Time slowest_cycle = 20ms;
constexpr Time shortest_switch = 1ms;
constexpr std::size_t most_cycles = 64;  ///< That are looked ahead to.

bool alike(Time a, Time b) { return std::chrono::abs(a - b) <= std::min(a, b) / 5; }

}  // namespace

void DutyMeter::change(Time time, bool lit) {
  if (starts_.empty()) {
    first_lit_ = lit;
  } else if (lit == (first_lit_ == (starts_.size() % 2 == 1))) {
    return;
  } else if (starts_.size() > 1) {
    resolution_ns_ = std::gcd(resolution_ns_, (time - starts_.back()).count());
  }
  starts_.push_back(time);
  advance(time);
}

void DutyMeter::advance(Time now) {
  now_ = now;
  while (!starts_.empty() && step()) continue;
}

void DutyMeter::finish(Time end) {
  finished_ = true;
  advance(end);
  if (flicker_.levels > 0 && (!latest_ || flicker_.levels > 3))
    publish({flicker_.since, share_of(flicker_.lit, end - flicker_.since)}, 0.05);
}

Time DutyMeter::settled_until() const {
  if (finished_) return Time::max();
  if (flicker_.levels > 0) return flicker_.since;
  return starts_.empty() || length(0) >= slowest_cycle ? now_ : starts_.front();
}

Time DutyMeter::length(std::size_t level) const {
  return (level + 1 < starts_.size() ? starts_[level + 1] : now_) - starts_[level];
}

bool DutyMeter::can_judge(std::size_t levels) const {
  return finished_ || starts_.size() > levels || now_ - starts_.back() >= slowest_cycle;
}

/// A cycle is a lit level and the dark one after it.
std::optional<DutyMeter::Cycle> DutyMeter::cycle_at(std::size_t level) const {
  if (level + 2 >= starts_.size() || first_lit_ != (level % 2 == 0)) return std::nullopt;
  const Time period = starts_[level + 2] - starts_[level];
  return period < slowest_cycle ? std::optional(Cycle{period, share_of(length(level), period)})
                                : std::nullopt;
}

bool DutyMeter::pwm_starts_at(std::size_t level) const {
  const auto first = cycle_at(level);
  const auto second = cycle_at(level + 2);
  const auto third = cycle_at(level + 4);
  return first && second && third && alike(first->period, second->period) &&
         alike(second->period, third->period);
}

/// Fine enough for a dimmer's smallest steps, but above the jitter of a coarse capture.
double DutyMeter::tolerance(const Cycle& cycle) const {
  const double sample = share_of(Time(resolution_ns_), cycle.period);
  return std::max(std::min(0.015, 0.025 * cycle.duty),
                  sample > 0.004 ? std::min(sample, 0.04) * 1.01 : 0);
}

/// What one sample more or less does to the duty, once that is seen to happen.
double DutyMeter::sample_share(const Cycle& cycle) const {
  return drifts_ ? std::min(share_of(Time(resolution_ns_), cycle.period), 0.04) * 1.01 : 0;
}

bool DutyMeter::look_for_drift(std::size_t level) {
  const Cycle first = cycle_at(level).value_or(Cycle{});
  const bool coarse = scaled(first.period, first.duty) < Time(100 * resolution_ns_) &&
                      first.period > Time(250 * resolution_ns_);
  for (std::size_t count = 1; coarse && !drifts_ && count < most_cycles; ++count) {
    if (!can_judge(level + 2 * count + 2)) return false;
    const auto next = cycle_at(level + 2 * count);
    if (!next || !alike(next->period, first.period)) break;
    drifts_ = next->period != first.period;
  }
  return true;
}

// A pulse of a few samples is measured now short and now long, and only their mean is its length.
std::optional<DutyMeter::Cycle> DutyMeter::mean_from(std::size_t level) {
  if (!look_for_drift(level)) return std::nullopt;
  const Cycle first = cycle_at(level).value_or(Cycle{});
  const bool coarse = first.duty < 100 * sample_share(first) && sample_share(first) < 0.004;
  duties_ = {first.duty, first.duty};
  double total = first.duty;
  std::size_t count = 1;
  for (; coarse && count < most_cycles; ++count) {
    if (!can_judge(level + 2 * count + 2)) return std::nullopt;
    const auto next = cycle_at(level + 2 * count);
    if (!next || !alike(next->period, first.period)) break;
    const std::pair wider(std::min(duties_.first, next->duty),
                          std::max(duties_.second, next->duty));
    if (wider.second - wider.first > std::max(tolerance(first), sample_share(first))) break;
    duties_ = wider;
    total += next->duty;
  }
  return Cycle{first.period, total / static_cast<double>(count)};
}

bool DutyMeter::step() {
  if (length(0) >= slowest_cycle) {
    if (flicker_.levels > 3)
      publish({flicker_.since, share_of(flicker_.lit, starts_[0] - flicker_.since)}, 0.05);
    publish(
        {!latest_ && flicker_.levels > 0 ? flicker_.since : starts_[0], first_lit_ ? 1.0 : 0.0});
    flicker_ = {};
    pwm_period_.reset();
    tail_ = 0ns;
    if (starts_.size() == 1) return false;
    drop(1);
    return true;
  }
  if (pwm_period_) return step_in_pwm();
  if (!can_judge(8)) return false;
  // The levels just ahead of PWM may be a cycle that the capture's start or a new duty cut short.
  for (std::size_t level = 0; level <= 2; ++level) {
    if (!pwm_starts_at(level)) continue;
    const Time period = cycle_at(level + 2).value_or(Cycle{}).period;
    if (starts_[level] - starts_[0] > period + period / 5) break;
    const auto mean = mean_from(level + 2);
    if (!mean) return false;
    const Cycle cycle = *mean;
    publish(
        {!latest_ && flicker_.levels > 0 ? flicker_.since : starts_[0], cycle.duty, cycle.period},
        tolerance(cycle));
    flicker_ = {};
    pwm_period_ = cycle.period;
    drop(level + 2);
    return true;
  }
  if (length(0) <= tail_) {
    tail_ -= length(0);
  } else if (length(0) >= shortest_switch || (starts_.size() == 1 && flicker_.levels < 2)) {
    publish(
        {!latest_ && flicker_.levels > 0 ? flicker_.since : starts_[0], first_lit_ ? 1.0 : 0.0});
    flicker_ = {};
    tail_ = 0ns;
  } else {
    skip_short_level();
  }
  drop(1);
  return true;
}

bool DutyMeter::step_in_pwm() {
  if (!can_judge(4)) return false;
  const Time period = pwm_period_.value_or(0ns);
  const auto cycle = cycle_at(0);
  if (!cycle || !alike(cycle->period, period)) {
    tail_ = period + period / 5;
    pwm_period_.reset();
    return true;
  }
  // A new duty counts once a second cycle confirms it.
  const auto next = cycle_at(2);
  drifts_ |= cycle->period != period;
  const double sample = sample_share(*cycle);
  const bool in_run =
      std::max(duties_.second, cycle->duty) - std::min(duties_.first, cycle->duty) <= sample;
  if (in_run) {
    duties_ = {std::min(duties_.first, cycle->duty), std::max(duties_.second, cycle->duty)};
  } else if (next && std::abs(next->duty - cycle->duty) <=
                         std::max(tolerance(*next) / 2, sample < 0.004 ? sample : 0)) {
    const auto before = duties_;
    const auto mean = mean_from(2);
    if (!mean) {
      duties_ = before;
      return false;
    }
    publish({starts_[0], mean->duty, mean->period}, tolerance(*mean));
  }
  pwm_period_ = cycle->period;
  drop(2);
  return true;
}

void DutyMeter::skip_short_level() {
  if (flicker_.levels++ == 0) flicker_.since = starts_[0];
  if (first_lit_) flicker_.lit += length(0);
  const Time span = starts_[0] + length(0) - flicker_.since;
  if (span < slowest_cycle) return;
  publish({flicker_.since, share_of(flicker_.lit, span)}, 0.05);
  flicker_ = {};
}

void DutyMeter::drop(std::size_t levels) {
  starts_.erase(starts_.begin(), starts_.begin() + static_cast<std::ptrdiff_t>(levels));
  first_lit_ = first_lit_ == (levels % 2 == 0);
}

void DutyMeter::publish(Lighting lighting, double tolerance) {
  if (latest_ && std::abs(latest_->duty - lighting.duty) <= tolerance &&
      (latest_->duty > 0) == (lighting.duty > 0))
    return;
  latest_ = lighting;
  results_.push_back(lighting);
}

}  // namespace vfdproto
