#pragma once

#include "bus/transfer.hpp"

namespace vfdproto {

struct BusEvent {
  enum class Kind : std::uint8_t { transfer, blank_low, blank_high, reset };

  Kind kind;
  WireTransfer::Ending ending;
  bool start_seen;
  Time start;
  Time time;
  std::size_t first_clock;
  std::size_t clock_count;
};

/// What a reader found in one batch of edges, and the transfer that it is in the middle of.
class EventLog {
 public:
  [[nodiscard]] const std::vector<BusEvent>& events() const { return events_; }
  [[nodiscard]] WireTransfer transfer(const BusEvent& event) const {
    return {event.start,
            event.time,
            {clocks_.data() + event.first_clock, event.clock_count},
            event.ending,
            event.start_seen};
  }
  /// When the transfer in progress began, if there is one.
  [[nodiscard]] std::optional<Time> busy_since() const {
    return open_ ? std::optional(start_) : std::nullopt;
  }

  /// Forgets the events so far, and keeps the transfer in progress.
  void start_batch() {
    events_.clear();
    clocks_.erase(clocks_.begin(),
                  clocks_.begin() + static_cast<std::ptrdiff_t>(std::exchange(first_clock_, 0)));
  }
  void add_level(BusEvent::Kind kind, Time time) {
    events_.push_back({.kind = kind, .start = time, .time = time});
  }

  void begin(Time time, bool start_seen) {
    open_ = true;
    start_ = time;
    start_seen_ = start_seen;
  }
  void add_clock(ClockSample sample) { clocks_.push_back(sample); }
  void drop_last_clock() { clocks_.pop_back(); }
  void drop_first_clocks(std::size_t count) { first_clock_ += count; }
  void end(Time time, WireTransfer::Ending ending) {
    events_.push_back(
        {BusEvent::Kind::transfer, ending, start_seen_, start_, time, first_clock_, held()});
    first_clock_ = clocks_.size();
    open_ = false;
  }
  void abandon() { open_ = false; }

  [[nodiscard]] bool is_open() const { return open_; }
  [[nodiscard]] Time start() const { return start_; }
  [[nodiscard]] bool start_seen() const { return start_seen_; }
  /// The clocks of the transfer in progress.
  [[nodiscard]] std::size_t held() const { return clocks_.size() - first_clock_; }
  std::span<ClockSample> held_clocks() { return std::span(clocks_).subspan(first_clock_); }

 private:
  std::vector<BusEvent> events_;
  std::vector<ClockSample> clocks_;
  std::size_t first_clock_ = 0;
  bool open_ = false;
  bool start_seen_ = true;
  Time start_{0};
};

}  // namespace vfdproto
