#pragma once

#include "bus/link.hpp"

namespace vfdproto {

/// What the readers of clocked serial links share: sampling on the rising clock, the sample
/// delay, the blanking pin, and gaps in the capture.
class SerialReader : public LinkReader {
 public:
  struct LineRules {
    bool open_drain = false;  ///< A line that nothing drives is high, and data frames the words.
    bool dout_after_clock =
        false;  ///< A reply is read after the edge, a shift register's output before.
  };

  const EventLog& finish(Time end) override;

 protected:
  using Ending = WireTransfer::Ending;

  SerialReader(const ReaderSetup& setup, LineRules rules, Diagnostics& diagnostics);

  /// Calls `step(time, changed channels)` at least for each rising clock and each change of
  /// `watched`.
  template <class Step>
  const EventLog& read_edges(std::span<const Edge> edges, ChannelMask watched, Step step) {
    log_.start_batch();
    watched |= pins_[Role::blank];
    const ChannelMask clock_pin = pins_[Role::clk], inverted = pins_.inverted;
    ChannelMask now = now_;
    bool is_calm = false;
    for (const Edge& edge : edges) {
      const ChannelMask before = std::exchange(now, edge.levels.high ^ inverted);
      ChannelMask changed = now ^ before;
      if (is_calm && ((changed & (watched | (now & clock_pin))) | edge.levels.unknown) == 0)
        continue;
      now_ = before;
      // A delayed sample is taken early rather than let the next clock or a gap overtake it.
      if (waiting_clock_ && (edge.time - *waiting_clock_ > setup_.sample_delay ||
                             ((changed & now & clock_pin) | (edge.levels.unknown & vital_)) != 0))
        take_waiting_bit();
      before_ = std::exchange(now_, now);
      const bool has_gap = (edge.levels.unknown | unknown_ | unknown_before_) != 0;
      if (has_gap) changed = cross_gap(edge);
      if ((changed & pins_[Role::blank]) != 0)
        log_.add_level(
            is_high(Role::blank) ? BusEvent::Kind::blank_high : BusEvent::Kind::blank_low,
            edge.time);
      step(edge.time, changed);
      is_calm = !has_gap && !waiting_clock_;
    }
    now_ = now;
    return log_;
  }

  /// For a link that has only its clock to go by. Counts `to_skip` down before it takes any.
  const EventLog& read_clocks(std::span<const Edge> edges, std::size_t& to_skip) {
    return read_edges(edges, 0, [&](Time time, ChannelMask changed) {
      if (!rose(Role::clk, changed)) return;
      if (to_skip > 0) {
        --to_skip;
      } else {
        clock(time);
      }
    });
  }

  [[nodiscard]] bool is_high(Role role) const { return (now_ & pins_[role]) != 0; }
  [[nodiscard]] bool is_low(Role role) const { return (~now_ & ~unknown_ & pins_[role]) != 0; }
  [[nodiscard]] bool was_high(Role role) const { return (before_ & pins_[role]) != 0; }
  [[nodiscard]] bool rose(Role role, ChannelMask changed) const {
    return (changed & now_ & pins_[role]) != 0;
  }

  /// Samples the data lines, now or after the delay, and passes the result to take_bit().
  void clock(Time time) {
    const bool after = rules_.dout_after_clock;
    const bool dout_known = (~(after ? unknown_ : unknown_before_) & pins_[Role::dout]) != 0;
    const bool high = after ? is_high(Role::dout) : was_high(Role::dout);
    waiting_dout_ = !dout_known ? dout_unknown : (high ? dout_high : 0);
    if (setup_.sample_delay > Time(0)) {
      waiting_clock_ = time;
    } else {
      take_bit(time, sample());
    }
  }
  void take_waiting_bit() {
    if (waiting_clock_) take_bit(*std::exchange(waiting_clock_, std::nullopt), sample());
  }

  virtual void take_bit(Time time, ClockSample sample) = 0;
  virtual void end_transfer(Time time, Ending ending) { log_.end(time, ending); }
  /// The lines have levels from here on: at the capture's start, or after a gap.
  virtual void regain_sight(Time time, bool at_start) = 0;

  ReaderSetup setup_;
  PinMasks pins_;
  Diagnostics& diagnostics_;
  EventLog log_;

 private:
  /// Handles a change in which channels are known. Returns the channels that have a true edge.
  ChannelMask cross_gap(const Edge& edge);
  [[nodiscard]] ClockSample sample() const {
    return waiting_dout_ |
           ((unknown_ & pins_[Role::data]) != 0 ? data_unknown
                                                : (is_high(Role::data) ? data_high : 0));
  }

  LineRules rules_;
  ChannelMask vital_;  ///< Without these the bus cannot be followed.
  ChannelMask now_ = 0;
  ChannelMask before_ = 0;
  ChannelMask unknown_ = ~ChannelMask{0};
  ChannelMask unknown_before_ = ~ChannelMask{0};
  std::optional<Time> gap_since_;
  std::optional<Time> waiting_clock_;  ///< A clock whose data is read after the sample delay.
  ClockSample waiting_dout_ = 0;
  bool started_ = false;
};

/// Version 1 of the chip file takes these under any of its four types, so that one can extend
/// another.
void allow_serial_keys(const Json& framing, Names own = {});

/// If `bytes` start with a read command and DOUT was captured, replaces the rest with its own.
void take_reply_from_dout(const WireTransfer& transfer, ByteLayout layout, const WordRules& words,
                          Bytes& bytes);

void report_gap(Diagnostics& diagnostics, Time since, Time until);

}  // namespace vfdproto
