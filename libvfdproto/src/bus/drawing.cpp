#include "bus/drawing.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"

namespace vfdproto {

Pace::Pace(const Timing& limits, Frequency clock)
    : timing(limits), half(std::max(Time(std::llround(std::ceil(5e8 / clock.hertz - 1e-6))), 2ns)) {
  for (const Limit limit : all_limits) {
    // This one is a whole period, and is drawn as two halves.
    const Time least = timing[limit].time * (limit == Limit::read_period ? 1 : 2);
    wait[limit] = std::max<std::int64_t>((least + half - 1ns) / half, 1) * half;
  }
}

void Drawing::delay(Time by) {
  for (Stroke& stroke : strokes) stroke.at += by;
  effect += by;
  length += by;
}

Time draw_clocks_from_low(const Word& word, const Pace& pace, Time at, Drawing& drawing) {
  for (const ClockSample clock : word.clocks) {
    drawing.commit = drawing.strokes.size();
    drawing.set(at, Role::data, (clock & data_high) != 0);
    drawing.set(drawing.effect = at + pace.half, Role::clk, true);
    drawing.set(at += 2 * pace.half, Role::clk, false);
  }
  drawing.set(at, Role::data, false);
  return at;
}

void draw_under_strobe(const Word& word, const Pace& pace, bool idles_high, Drawing& drawing,
                       std::size_t clocks_ahead) {
  Time at{0};
  bool data = true;
  for (std::size_t i = 0; i < word.clocks.size(); ++i) {
    if (i == clocks_ahead) {
      if (i > 0) at += pace.wait[Limit::clock_to_latch];
      drawing.set(at, Role::latch, !idles_high);
      at += pace.wait[Limit::latch_to_clock];
    }
    if (i == word.reply_from) at += pace.wait[Limit::read_wait];
    if (i > 0 && i % 8 == 0 && pace.timing[Limit::byte_gap].time > Time(0))
      at += pace.wait[Limit::byte_gap];
    drawing.set(at, Role::clk, false);
    if (((word.clocks[i] & data_high) != 0) != data) drawing.set(at, Role::data, data = !data);
    if (i >= word.reply_from) drawing.set(at, Role::dout, (word.clocks[i] & dout_high) != 0);
    drawing.set(at + pace.half, Role::clk, true);
    at += 2 * pace.half;
  }
  drawing.effect = at += pace.wait[Limit::clock_to_latch] - pace.half;
  for (const Role role : {Role::latch, Role::data, Role::dout})
    drawing.set(at, role, role != Role::latch || idles_high);
  drawing.length = at + std::max(pace.wait[Limit::latch_width], 2 * pace.half);
}

}  // namespace vfdproto
