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
  if (!last_) last_ = edges.front();
  if (count_changes(edges) < usual_glitch) return look_for_pulses(edges);
  // No two edges are close, so only the last change can be part of a short pulse.
  for (std::size_t i = edges.size(); i-- > 0;) {
    const ChannelMask changed = edges[i].levels.high ^ (i > 0 ? edges[i - 1] : *last_).levels.high;
    if (changed == 0) continue;
    last_ = edges[i];
    last_changed_ = changed;
    break;
  }
}

Time GlitchWatch::count_changes(std::span<const Edge> edges) {
  const ChannelMask first = lines_[0].mask, second = lines_[1].mask, third = lines_[2].mask;
  std::array<std::uint64_t, 3> changes{};
  Time shortest = Time::max();
  Time time = last_->time;
  ChannelMask levels = last_->levels.high;
  for (const Edge& edge : edges) {
    const ChannelMask changed = edge.levels.high ^ levels;
    if (changed == 0) continue;
    changes[0] += (changed & first) != 0 ? 1 : 0;
    changes[1] += (changed & second) != 0 ? 1 : 0;
    changes[2] += (changed & third) != 0 ? 1 : 0;
    shortest = std::min(shortest, edge.time - time);
    time = edge.time;
    levels = edge.levels.high;
  }
  for (std::size_t i = 0; i < changes.size(); ++i) lines_.at(i).changes += changes.at(i);
  return shortest;
}

void GlitchWatch::look_for_pulses(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    const ChannelMask changed = edge.levels.high ^ last_->levels.high;
    if (changed == 0) continue;
    if (edge.time - last_->time < usual_glitch) {
      cluster_.emplace_back(last_->time, last_changed_);
      look_back(edge, changed);
    }
    last_ = edge;
    last_changed_ = changed;
  }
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
