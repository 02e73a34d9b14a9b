#include "bus/glitch_watch.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/filters.hpp"

namespace vfdproto {

GlitchWatch::GlitchWatch(const LinkTraits& link, const BusPins& pins, Time from) : from_(from) {
  const PinMasks masks(pins);
  lines_ = {{{link.clock, masks[link.clock]},
             {Role::latch, masks[Role::latch]},
             {Role::data, masks[Role::data]}}};
}

void GlitchWatch::feed(std::span<const Edge> edges) {
  while (!edges.empty() && edges.front().time < from_) edges = edges.subspan(1);
  if (edges.empty()) return;
  Edge last = last_.value_or(edges.front());
  ChannelMask last_changed = last_changed_;
  const std::array masks{lines_[0].mask, lines_[1].mask, lines_[2].mask};
  std::array<std::uint64_t, 3> changes{};
  for (const Edge& edge : edges) {
    const ChannelMask changed = edge.levels.high ^ last.levels.high;
    if (changed == 0) continue;
#pragma GCC unroll 3
    for (std::size_t i = 0; i < changes.size(); ++i)
      changes[i] += (changed & masks[i]) != 0 ? 1 : 0;
    if (edge.time - last.time < usual_glitch) {
      cluster_.emplace_back(last.time, last_changed);
      look_back(edge, changed);
    }
    last = edge;
    last_changed = changed;
  }
  last_ = last;
  last_changed_ = last_changed;
  for (std::size_t i = 0; i < changes.size(); ++i) lines_.at(i).changes += changes.at(i);
}

void GlitchWatch::look_back(const Edge& edge, ChannelMask changed) {
  std::erase_if(cluster_,
                [&](const auto& earlier) { return edge.time - earlier.first >= usual_glitch; });
  for (Line& line : lines_) {
    // An open-drain data line blips harmlessly when host and chip hand it over.
    const Time limit = line.role == Role::data ? usual_glitch / 2 : usual_glitch;
    const bool pulse = std::any_of(cluster_.begin(), cluster_.end(), [&](const auto& earlier) {
      return (earlier.second & changed & line.mask) != 0 && edge.time - earlier.first < limit;
    });
    if (pulse && line.short_pulses++ == 0) line.first_short = edge.time;
  }
}

void GlitchWatch::report(Diagnostics& diagnostics) const {
  // Where one of every two pulses is short, that is the line's own speed.
  const auto is_fast = [](const Line& line) { return line.short_pulses * 100 > line.changes * 45; };
  if (is_fast(lines_[0])) return;
  for (const Line& line : lines_) {
    if (line.short_pulses == 0 || is_fast(line)) continue;
    diagnostics.report(Fault::glitches, line.first_short,
                       "{} under {} on {}; if they are noise, add --glitch 200ns",
                       counted(line.short_pulses, "pulse"), format_duration(usual_glitch),
                       name_of(line.role));
  }
}

}  // namespace vfdproto
