// Tells dimming from switching on the blanking pin of a static display.
//
// Three like cycles, each under 20 ms, are PWM, and give one result for as long as their duty
// holds. Any other level that lasts a millisecond turns the display on or off. Results come a few
// cycles late, but carry the time at which they began.
#pragma once

#include <deque>
#include <optional>

#include "vfdproto/units.hpp"

namespace vfdproto {

struct Lighting {
  Time time{0};
  double duty = 0;
  Time period{0};  ///< Zero for a steady level.
};

class DutyMeter {
 public:
  void change(Time time, bool lit);
  void advance(Time now);
  void finish(Time end);

  /// Oldest first; the caller removes them.
  std::deque<Lighting>& results() { return results_; }
  /// No result is still to come from before this time.
  [[nodiscard]] Time settled_until() const;

 private:
  struct Cycle {
    Time period;
    double duty;
  };

  /// Each uses up one level or cycle. False if that has to wait for more edges.
  bool step();
  bool step_in_pwm();
  [[nodiscard]] bool can_judge(std::size_t levels) const;
  [[nodiscard]] Time length(std::size_t level) const;
  [[nodiscard]] std::optional<Cycle> cycle_at(std::size_t level) const;
  [[nodiscard]] bool pwm_starts_at(std::size_t level) const;
  [[nodiscard]] double tolerance(const Cycle& cycle) const;
  [[nodiscard]] double sample_share(const Cycle& cycle) const;
  /// False while it needs more cycles.
  bool look_for_drift(std::size_t level);
  /// The mean of the like cycles from `level` on. Empty while it needs more of them.
  std::optional<Cycle> mean_from(std::size_t level);
  void skip_short_level();
  void drop(std::size_t levels);
  void publish(Lighting lighting, double tolerance = 0);

  std::deque<Time> starts_;  ///< Of the levels not yet judged; the last one is still going.
  bool first_lit_ = false;
  Time now_{0};
  bool finished_ = false;
  std::int64_t resolution_ns_ = 0;

  std::optional<Time> pwm_period_;
  bool drifts_ = false;  ///< Periods differ by a sample, so edges move against the sample clock.
  std::pair<double, double> duties_;  ///< The least and the most in this run of cycles.
  Time tail_{0};  ///< How much more may pass as the cut-off end of the last PWM.
  struct Flicker {
    Time since{0};
    Time lit{0};
    std::size_t levels = 0;
  } flicker_;  ///< Short levels with no rhythm.

  std::optional<Lighting> latest_;
  std::deque<Lighting> results_;
};

}  // namespace vfdproto
