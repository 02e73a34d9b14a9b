#include "bus/drawing.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"

namespace vfdproto {
namespace {

bool data_of(ClockSample clock) { return (clock & data_high) != 0; }

}  // namespace

Frequency fastest_clock(const Timing& timing) {
  const Time half = std::max({timing[Limit::clock_high].time, timing[Limit::clock_low].time,
                              timing[Limit::setup].time, timing[Limit::hold].time, 2ns});
  return rate_of(std::max(2 * half, timing[Limit::clock_period].time));
}

Frequency default_clock(const Framing& framing, const Timing& timing) {
  const Frequency usual{framing.type == Framing::Type::two_wire ? 50e3 : 250e3};
  return std::min(usual, Frequency{fastest_clock(timing).hertz / 2});
}

bool idle_level(const Framing& framing, Role role) {
  if (role == Role::latch) return framing.latch_idles_high;
  return framing.type == Framing::Type::strobed || framing.type == Framing::Type::two_wire;
}

Pen::Pen(Framing framing, const Timing& timing, Frequency clock)
    : framing_(framing),
      half_(std::max(Time(std::llround(std::ceil(5e8 / clock.hertz - 1e-6))), 2ns)) {
  // Whole half periods keep every edge on one grid, so a sampled file can be coarse.
  const auto wait = [&](Time least) {
    return std::max<std::int64_t>((least + half_ - 1ns) / half_, 1) * half_;
  };
  to_latch_ = wait(2 * timing[Limit::clock_to_latch].time);
  latch_width_ = wait(2 * timing[Limit::latch_width].time);
  from_latch_ = wait(2 * timing[Limit::latch_to_clock].time);
  read_wait_ = wait(2 * timing[Limit::read_wait].time);
  read_half_ = wait(timing[Limit::read_period].time);
}

void Pen::draw(const Word& word, Drawing& drawing) const {
  drawing.strokes.clear();
  drawing.commit = 0;
  switch (framing_.type) {
    case Framing::Type::strobed: draw_strobed(word, drawing); break;
    case Framing::Type::two_wire: draw_two_wire(word, drawing); break;
    default: draw_clock_idle_low(word, drawing);
  }
}

void Pen::draw_clock_idle_low(const Word& word, Drawing& drawing) const {
  auto& strokes = drawing.strokes;
  const bool loads_high = framing_.latch != Framing::Latch::falling;
  const bool envelope = framing_.needs_latch() && framing_.latch_idles_high == loads_high;
  Time at{0};
  if (envelope) {
    strokes.push_back({at, Role::latch, !loads_high});
    at += from_latch_;
  }
  for (const ClockSample clock : word.clocks) {
    drawing.commit = strokes.size();
    strokes.push_back({at, Role::data, data_of(clock)});
    strokes.push_back({drawing.effect = at + half_, Role::clk, true});
    strokes.push_back({at += 2 * half_, Role::clk, false});
  }
  strokes.push_back({at, Role::data, false});
  if (framing_.needs_latch()) {
    drawing.commit = strokes.size();
    strokes.push_back({drawing.effect = at += to_latch_, Role::latch, loads_high});
    at += latch_width_;
    if (!envelope) strokes.push_back({at, Role::latch, !loads_high});
  }
  // A pause between words lets a reader of start bits find its step.
  drawing.length = at + (framing_.needs_latch() ? from_latch_ : 4 * half_);
}

void Pen::draw_strobed(const Word& word, Drawing& drawing) const {
  auto& strokes = drawing.strokes;
  strokes.push_back({0ns, Role::latch, false});
  Time at = from_latch_;
  bool data = true;
  for (std::size_t i = 0; i < word.clocks.size(); ++i) {
    if (i == word.reply_from) at += read_wait_;
    strokes.push_back({at, Role::clk, false});
    if (data_of(word.clocks[i]) != data) strokes.push_back({at, Role::data, data = !data});
    if (i >= word.reply_from)
      strokes.push_back({at, Role::dout, (word.clocks[i] & dout_high) != 0});
    strokes.push_back({at + half_, Role::clk, true});
    at += 2 * half_;
  }
  drawing.effect = at += to_latch_ - half_;
  for (const Role role : {Role::latch, Role::data, Role::dout}) strokes.push_back({at, role, true});
  drawing.length = at + std::max(latch_width_, 2 * half_);
}

void Pen::draw_two_wire(const Word& word, Drawing& drawing) const {
  auto& strokes = drawing.strokes;
  const Time half = word.reply_from < word.clocks.size() ? read_half_ : half_;
  strokes.push_back({0ns, Role::data, false});
  Time at = half;
  // The extra clock at the end brings data low, ready to rise as the stop.
  for (std::size_t i = 0; i <= word.clocks.size(); ++i) {
    if (i == word.reply_from) at += read_wait_;
    strokes.push_back({at, Role::clk, false});
    strokes.push_back(
        {at + half / 2, Role::data, i < word.clocks.size() && data_of(word.clocks[i])});
    strokes.push_back({at + half, Role::clk, true});
    at += 2 * half;
  }
  strokes.push_back({drawing.effect = at, Role::data, true});
  drawing.length = at + 2 * half;
}

}  // namespace vfdproto
