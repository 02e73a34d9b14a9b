// Transfers to edges: the mirror of bus_reader.
#pragma once

#include "bus/framing.hpp"

namespace vfdproto {

/// One word as level changes, timed from its own start.
struct Drawing {
  struct Stroke {
    Time at;
    Role role;
    bool high;
  };
  std::vector<Stroke> strokes;
  /// Strokes before this one change no output, so they may be drawn while the display is lit.
  std::size_t commit = 0;
  Time effect{0};  ///< When the data takes effect.
  Time length{0};  ///< When the next word may start.
};

/// The fastest clock that keeps every limit.
Frequency fastest_clock(const Timing& timing);
/// Slow enough for long wires and filtered modules, and at most half the limit.
Frequency default_clock(const Framing& framing, const Timing& timing);
bool idle_level(const Framing& framing, Role role);

class Pen {
 public:
  /// Waits other than the clock's own are twice their limit, or more.
  Pen(Framing framing, const Timing& timing, Frequency clock);
  void draw(const Word& word, Drawing& drawing) const;

 private:
  void draw_clock_idle_low(const Word& word, Drawing& drawing) const;
  void draw_strobed(const Word& word, Drawing& drawing) const;
  void draw_two_wire(const Word& word, Drawing& drawing) const;

  Framing framing_;
  Time half_, to_latch_, latch_width_, from_latch_, read_wait_, read_half_;
};

}  // namespace vfdproto
