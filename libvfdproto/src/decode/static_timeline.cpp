#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/frame_builder.hpp"
#include "decode/timeline.hpp"
#include "light/duty_meter.hpp"

namespace vfdproto {
namespace {

constexpr Time longest_burst = 20ms;

class StaticTimeline final : public Timeline {
 public:
  explicit StaticTimeline(TimelineSetup setup)
      : setup_(std::move(setup)),
        lit_by_pin_(setup_.sees_blanking && !has_settings(setup_.board)) {}

  void before(const WireTransfer& transfer, bool takes_commands) override {
    if (is_over_at(takes_commands ? transfer.start : transfer.end)) end_burst();
  }

  void after(const WireTransfer& transfer, bool takes_commands, bool changed) override {
    // From reset, the first transfer is worth a frame even if it only confirms the power-on state.
    if (changed || (setup_.options.from_reset && !reported_ && !transfer.clocks.empty())) {
      if (!burst_) burst_ = Burst{transfer.end, transfer.end, transfer.end};
      burst_->changed = transfer.end;
    }
    if (!burst_ || !takes_commands) return;
    burst_->quiet_until = transfer.end + setup_.options.settle;
    if (transfer.end - burst_->began >= std::max(longest_burst, setup_.options.settle)) end_burst();
  }

  void after_channels(const WireTransfer& change) override { after(change, true, true); }

  void allow_wait(Time busy) override {
    if (burst_ && setup_.options.settle > 0ns) burst_->quiet_until += busy;
  }

  void light(Time time, bool lit) override {
    if (lit_by_pin_) meter_.change(time, lit);
  }

  void advance(Time now, Time busy_since) override {
    if (is_over_at(std::min(now + 1ns, busy_since))) end_burst();
    if (!lit_by_pin_) return;
    meter_.advance(now);
    release(std::min(meter_.settled_until(), burst_ ? burst_->changed : now));
  }

  void finish(Time end) override {
    if (burst_) end_burst();
    meter_.finish(end);
    release(Time::max());
  }

 private:
  /// Changes that have not been reported yet.
  struct Burst {
    Time began;
    Time changed;
    Time quiet_until;
  };

  [[nodiscard]] bool is_over_at(Time time) const {
    return burst_ && time >= burst_->quiet_until && time > burst_->changed;
  }

  void end_burst() {
    const Time time = std::exchange(burst_, std::nullopt).value_or(Burst{}).changed;
    setup_.simulation.update_cells();
    const BoardModel& board = setup_.board;
    next_.take(setup_.simulation.state);
    board.panel.light(next_.cells, next_.lamps);
    const auto is_known = [this](const Digit& digit) { return digit.is_known(next_.lamps); };
    reported_ = reported_ || has_settings(board) || knows_outputs(board, next_.cells) ||
                std::any_of(board.panel.digits.begin(), board.panel.digits.end(), is_known);
    if (!reported_) return;
    next_.time = time;
    if (lit_by_pin_) {
      waiting_.push_back(next_);
    } else {
      setup_.on_snapshot(next_);
    }
  }

  /// Merges latched frames with the meter's results. A change of duty within one cycle of a
  /// latch belongs to that latch's frame.
  void release(Time horizon) {
    auto& results = meter_.results();
    while (!waiting_.empty() || !results.empty()) {
      const Time latch_time = waiting_.empty() ? Time::max() : waiting_.front().time;
      const Time time = std::min(latch_time, results.empty() ? Time::max() : results.front().time);
      const Time reach = std::max<Time>(1ms, lighting_ ? lighting_->period : 0ns);
      if (time + 2 * reach >= horizon) return;
      const bool latches = latch_time <= time + reach;
      const Time moment = latches ? latch_time : time;
      if (latches) {
        shown_ = std::move(waiting_.front());
        waiting_.pop_front();
      }
      const Time half_to_next = waiting_.empty() ? reach : (waiting_.front().time - moment) / 2;
      const Time last_owned = moment + (latches ? std::min(reach, half_to_next) : 0ns);
      while (!results.empty() && results.front().time <= last_owned) {
        lighting_ = results.front();
        results.pop_front();
      }
      if (!shown_) continue;
      shown_->time = moment;
      if (lighting_) shown_->duty = lighting_->duty;
      setup_.on_snapshot(*shown_);
    }
  }

  TimelineSetup setup_;
  bool lit_by_pin_;
  std::optional<Burst> burst_;
  bool reported_ = false;
  Snapshot next_;

  DutyMeter meter_;
  std::deque<Snapshot> waiting_;
  std::optional<Snapshot> shown_;
  std::optional<Lighting> lighting_;
};

}  // namespace

std::unique_ptr<Timeline> make_static_timeline(TimelineSetup setup) {
  return std::make_unique<StaticTimeline>(std::move(setup));
}

}  // namespace vfdproto
