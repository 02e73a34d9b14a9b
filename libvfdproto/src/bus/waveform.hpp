#pragma once

#include "bus/drawing.hpp"
#include "capture/writers.hpp"

namespace vfdproto {

/// Collects level changes, given in time order, into edges. It can also run the blanking pins
/// as a dimmer of their own while words are drawn around them.
class Waveform {
 public:
  /// `blanks` are the blanking channels, and `lit` their levels while the display is lit.
  Waveform(EdgeWriter& writer, Time start, ChannelMask idle, ChannelMask blanks, ChannelMask lit);

  void set(Time time, ChannelMask channels, ChannelMask levels);
  /// The same for a time that may lie ahead of what is drawn. One change can wait at a time.
  void set_later(Time time, ChannelMask channels, ChannelMask levels);
  struct Strokes {
    std::span<const Drawing::Stroke> strokes;
    Time origin;
    const BusPins* pins;
  };
  /// Draws them all in time order, and so uses them up.
  void draw(std::span<Strokes> runs);
  void light(Time time, bool lit) { set(time, blanks_, lit ? lit_ : ~lit_); }
  /// From `time`, which may lie ahead of what is drawn, light `duty` of every `period`.
  void dim(Time time, double duty, Time period);
  /// Throws if `edges` more would pass the output limit.
  void expect(double edges) const;
  void finish(Time end);

 private:
  struct Dimming {
    Time from{0};
    Time lit{0};
    Time dark{0};
  };
  struct Change {
    Time time = Time::max();
    ChannelMask channels = 0;
    ChannelMask levels = 0;
  };

  [[gnu::noinline]] void make_waiting_change();
  [[gnu::noinline]] void run_dimmer(Time until);
  void change(Time time, ChannelMask channels, ChannelMask levels);
  [[gnu::noinline]] void flush();

  EdgeWriter& writer_;
  ChannelMask blanks_, lit_;
  Edges edges_;
  Edge current_;
  std::optional<ChannelMask> written_levels_;
  std::uint64_t written_ = 0;
  Change waiting_;
  Dimming dimming_;
  std::optional<Dimming> next_dimming_;
  Time next_toggle_ = Time::max();
  Time next_event_ = Time::max();
};

}  // namespace vfdproto
