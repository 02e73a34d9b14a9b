// Edges to transfers. It knows the framing and nothing of what the bits mean.
#pragma once

#include "bus/framing.hpp"
#include "capture/edge.hpp"

namespace vfdproto {

/// The channel masks of a bus's pins; zero for a pin that was not captured.
struct PinMasks {
  explicit PinMasks(const BusPins& pins);
  ChannelMask clk, data, latch, blank, dout;
  ChannelMask inverted = 0;
};

struct BusEvent {
  enum class Kind : std::uint8_t { transfer, blank_low, blank_high };
  Kind kind;
  WireTransfer::Ending ending;
  bool start_seen;
  Time start;
  Time time;
  std::size_t first_clock;
  std::size_t clock_count;
};

class BusReader {
 public:
  struct Options {
    Time sample_delay{0};
    bool from_reset = false;
    std::size_t clocks_to_skip = 0;  ///< Start-bit: those before the first whole word.
    bool reverse_bytes = false;      ///< Strobed: a byte table that was read high bit first.
    bool shares_clock = false;       ///< Clocks outside a word are another bus's, and no fault.
  };

  BusReader(Framing framing, const BusPins& pins, Options options, Diagnostics& diagnostics);

  /// Each replaces the events of the call before.
  void feed(std::span<const Edge> edges);
  void finish(Time end);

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

 private:
  using Ending = WireTransfer::Ending;

  void drop_delivered();
  /// Handles a change in which channels are known. Returns the channels that have a true edge.
  ChannelMask cross_gap(const Edge& edge, ChannelMask now);
  void step_latched(Time time, ChannelMask changed);
  void drop_foreign_clocks();
  void step_start_bit(Time time);
  void step_two_wire(Time time, ChannelMask changed);
  void clock(Time time);
  void take_bit(Time time);
  void take_start_bit(Time time, ClockSample bit);
  void begin(Time time, bool start_seen);
  void end(Time time, Ending ending);
  void report_stray_clocks(Time time);
  [[nodiscard]] std::size_t held() const { return clocks_.size() - first_clock_; }

  Framing framing_;
  PinMasks pins_;
  ChannelMask vital_;  ///< Without these the bus cannot be followed.
  Options options_;
  Diagnostics& diagnostics_;

  ChannelMask now_ = 0;
  ChannelMask before_ = 0;
  ChannelMask unknown_ = ~ChannelMask{0};
  ChannelMask unknown_before_ = ~ChannelMask{0};
  std::optional<Time> gap_since_;
  std::optional<Time> waiting_clock_;  ///< A clock whose data is read after the sample delay.
  ClockSample waiting_dout_ = 0;
  bool started_ = false;

  std::vector<BusEvent> events_;
  std::vector<ClockSample> clocks_;
  std::size_t first_clock_ = 0;
  bool open_ = false;
  bool start_seen_ = true;
  Time start_{0};
  Time watched_since_{0};
  Time last_clock_{0};
  Time clock_interval_{0};
  bool in_step_ = true;      ///< The next word's beginning will be recognised.
  bool clock_tied_ = false;  ///< The last clock edge was a latch edge too.
  std::size_t stray_clocks_ = 0;
  /// When the latch of an ungated chip last went to its shifting level, and the clocks held then.
  Time released_{0};
  std::size_t held_at_release_ = 0;
};

}  // namespace vfdproto
