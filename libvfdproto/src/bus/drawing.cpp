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

}  // namespace vfdproto
