// Transfers as level changes, for the encoder.
#pragma once

#include "bus/pins.hpp"
#include "bus/timing.hpp"
#include "bus/transfer.hpp"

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

  Time rest{0};  ///< The end of `length` that only helps a reader, and may be left out.

  [[nodiscard]] Time commit_time() const { return strokes[commit].at; }
  void delay(Time by);
  void set(Time at, Role role, bool high) { strokes.push_back({at, role, high}); }
};

/// The times to draw with at one clock rate. Each is whole half periods, which keeps every edge on
/// one grid, so that a sampled file can be coarse.
struct Pace {
  Pace(const Timing& limits, Frequency clock);

  Timing timing;
  Time half;
  ByLimit<Time> wait;  ///< Twice each limit, or more.
};

/// Draws `word` under a clock that idles low, from `at`. Returns when its last clock has fallen.
Time draw_clocks_from_low(const Word& word, const Pace& pace, Time at, Drawing& drawing);

/// Draws `word` under a clock that idles high. The strobe opens after the first `clocks_ahead`.
void draw_under_strobe(const Word& word, const Pace& pace, bool idles_high, Drawing& drawing,
                       std::size_t clocks_ahead = 0);

}  // namespace vfdproto
