#include "bus/line_survey.hpp"

#include <algorithm>
#include <bit>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_clocks = 8000;

Time median_of(std::vector<Time> times) {
  if (times.empty()) return 0ns;
  const auto middle = times.begin() + std::ssize(times) / 2;
  std::nth_element(times.begin(), middle, times.end());
  return *middle;
}

/// How many of `offsets` fall in the two fullest stretches of an eighth of a period. There are two
/// because data may return to zero within each clock.
std::size_t count_in_clusters(std::vector<Time> offsets, Time period) {
  std::sort(offsets.begin(), offsets.end());
  std::size_t total = 0;
  for (int cluster = 0; cluster < 2; ++cluster) {
    auto best_first = offsets.begin();
    auto best_end = offsets.begin();
    for (auto first = offsets.begin(), end = first; first != offsets.end(); ++first) {
      while (end != offsets.end() && *end - *first <= period / 8) ++end;
      if (end - first <= best_end - best_first) continue;
      best_first = first;
      best_end = end;
    }
    total += static_cast<std::size_t>(best_end - best_first);
    offsets.erase(best_first, best_end);
  }
  return total;
}

/// Where a channel's changes fall among the clocks.
struct Placement {
  std::size_t total = 0;
  std::size_t near = 0;     ///< Within two periods of a clock.
  std::size_t crowded = 0;  ///< The third or later between two clocks.
  std::array<std::size_t, 2> by_clock_level{};
  std::vector<Time> after_clock, before_clock;  ///< Of those with a clock near on both sides.
};

Placement place_changes(const ClockSurvey& survey, const ChannelChanges& clock,
                        const ChannelChanges& track) {
  const std::vector<Time>& rises = survey.rises;
  const Time until = rises.size() == most_clocks ? rises.back() : Time::max();
  const Time skew = survey.period / 8 + 1ns;
  Placement placement;
  std::size_t next = 0;
  std::size_t in_interval = 0;
  for (const Time time : track.changes) {
    if (time > until || placement.total == 4 * most_clocks) break;
    const std::size_t before = next;
    while (next < rises.size() && rises[next] < time) ++next;
    in_interval = next == before ? in_interval + 1 : 1;
    ++placement.total;
    const bool leads = next < rises.size() && (rises[next] - time) / 2 <= survey.period;
    const bool trails = next > 0 && (time - rises[next - 1]) / 2 <= survey.period;
    if (!leads && !trails) continue;
    ++placement.near;
    placement.crowded += in_interval > 2 ? 1 : 0;
    if (leads && trails) {
      placement.after_clock.push_back(time - rises[next - 1]);
      placement.before_clock.push_back(rises[next] - time);
    }
    // A change at about a clock edge, or outside a burst, fits either phase.
    const std::array levels{clock.is_high_after(time - skew), clock.is_high_after(time),
                            clock.is_high_after(time + skew)};
    for (const bool high : {false, true})
      placement.by_clock_level.at(high ? 1 : 0) +=
          !(leads && trails) || contains(levels, high) ? 1 : 0;
  }
  return placement;
}

DataLine rate_as_data(const ClockSurvey& survey, const ChannelChanges& clock,
                      const ChannelChanges& track, std::size_t channel) {
  const Placement placement = place_changes(survey, clock, track);
  const std::size_t inside = placement.after_clock.size();
  DataLine line{channel, 0, ratio(placement.near, placement.total)};
  if (line.near_share < 0.4 || inside == 0) return line;
  std::size_t sampled = 0;
  for (const Time rise : survey.rises) {
    line.bits.push_back({rise, track.is_high_after(rise)});
    sampled += line.bits.size() > 1 && line.bits.back().high != line.bits[line.bits.size() - 2].high
                   ? 1
                   : 0;
  }

  // Data keeps to the clock's bursts; or, if the clock never rests, to one place in its cycle.
  const double in_bursts =
      (line.near_share - survey.busy_share) / std::max(1 - survey.busy_share, 0.3);
  const double in_step = ratio(std::max(count_in_clusters(placement.after_clock, survey.period),
                                        count_in_clusters(placement.before_clock, survey.period)),
                               inside + 2);
  const double in_phase =
      ratio(std::max(placement.by_clock_level[0], placement.by_clock_level[1]), placement.near);
  const double carries_bits = std::min(4 * ratio(sampled, placement.near), 1.0) *
                              (1 - ratio(placement.crowded, placement.near));
  line.score = std::max(in_bursts, in_step * in_step * line.near_share) * in_phase * in_phase *
               carries_bits * ratio(2 * inside, 2 * inside + 1);
  return line;
}

FrameLine rate_as_frame(const ClockSurvey& survey, const ChannelChanges& track, FrameLine line) {
  const std::vector<Time>& rises = survey.rises;
  const bool clocks_while_high = line.clocks_while_high;
  std::vector<Time> delays, open_lengths, closed_lengths;
  std::size_t empty = 0, framed = 0, outside = 0, next = 0;
  for (std::size_t i = 0; i < track.changes.size() && next < rises.size(); ++i) {
    const Time end = track.changes[i];
    const bool open = (track.starts_high == (i % 2 == 0)) == clocks_while_high;
    if (line.by_edge_alone && !open) continue;
    const std::size_t first = next;
    while (next < rises.size() && (rises[next] < end || (open && rises[next] == end))) ++next;
    if (next == most_clocks) break;
    if (i > 0) (open ? open_lengths : closed_lengths).push_back(end - track.changes[i - 1]);
    (open ? framed : outside) += next - first;
    if (!open) continue;
    if (next == first) {
      ++empty;
      continue;
    }
    line.words.push_back({first, next - first, end});
    delays.push_back(end - rises[next - 1]);
  }
  // The first word may have begun before the capture did.
  if (line.words.size() > 1 && (line.by_edge_alone || line.words[0].close == track.changes[0]))
    line.words.erase(line.words.begin());
  if (rises.size() < most_clocks) outside += (rises.size() - next) / 2;
  const Time usual = median_of(delays);
  const auto steady = std::count_if(delays.begin(), delays.end(), [&](Time delay) {
    return std::chrono::abs(delay - usual) <= usual / 2 + survey.period;
  });
  line.purity = ratio(framed, framed + outside);
  line.holds_back_a_clock =
      line.words.size() >= 4 && std::abs(ratio(outside, line.words.size()) - 1) < 0.2;
  line.closes_briefly = median_of(closed_lengths) < median_of(open_lengths);
  line.score = (0.4 + 0.6 * ratio(static_cast<std::size_t>(steady), delays.size())) *
               ratio(delays.size(), delays.size() + (empty > 2 ? empty - 2 : 0) / 2);
  line.closes_late = usual / 20 > survey.period;
  if (line.closes_late) line.score *= late_weight;
  return line;
}

}  // namespace

unsigned DataLine::number_at(std::size_t first, std::size_t count) const {
  unsigned value = 0;
  for (std::size_t i = first; i < first + count; ++i) value = value * 2 + (bits[i].high ? 1 : 0);
  return value;
}

bool ChannelChanges::is_high_after(Time time) const {
  return starts_high ==
         ((std::upper_bound(changes.begin(), changes.end(), time) - changes.begin()) % 2 == 0);
}

std::vector<ChannelChanges> tracks_of(std::span<const Edge> edges, std::size_t channels) {
  std::vector<ChannelChanges> tracks(channels);
  ChannelMask high = 0;
  ChannelMask seen = 0;
  for (const Edge& edge : edges) {
    const ChannelMask known = ~edge.levels.unknown & first_channels(channels);
    for (ChannelMask rest = ((edge.levels.high ^ high) | ~seen) & known; rest != 0;
         rest &= rest - 1) {
      const auto channel = static_cast<std::size_t>(std::countr_zero(rest));
      if ((seen & channel_bit(channel)) != 0) {
        tracks[channel].changes.push_back(edge.time);
      } else {
        tracks[channel].starts_high = (edge.levels.high & channel_bit(channel)) != 0;
      }
    }
    high = (high & ~known) | (edge.levels.high & known);
    seen |= known;
  }
  return tracks;
}

std::optional<ClockSurvey> survey_clock(const std::vector<ChannelChanges>& tracks,
                                        std::size_t clock, Time length) {
  const ChannelChanges& track = tracks[clock];
  ClockSurvey survey{clock};
  std::vector<Time> intervals;
  for (std::size_t i = track.starts_high ? 1 : 0;
       i < track.changes.size() && survey.rises.size() < most_clocks; i += 2) {
    if (!survey.rises.empty()) intervals.push_back(track.changes[i] - survey.rises.back());
    survey.rises.push_back(track.changes[i]);
  }
  if (survey.rises.size() < 8) return std::nullopt;
  survey.period = median_of(intervals);
  const Time reach = scaled(survey.period, 4);
  Time busy = reach;
  for (const Time interval : intervals) busy += std::min(interval, reach);
  survey.busy_share = std::min(
      share_of(busy, survey.rises.size() == most_clocks ? survey.rises.back() - survey.rises.front()
                                                        : length),
      1.0);
  for (std::size_t channel = 0; channel < tracks.size(); ++channel) {
    if (channel == clock || tracks[channel].changes.empty()) continue;
    survey.data.push_back(rate_as_data(survey, track, tracks[channel], channel));
    for (const bool high : {false, true}) {
      const FrameLine line = rate_as_frame(survey, tracks[channel], {channel, high});
      if (line.words.empty() || line.purity <= 0.2 || line.score <= 0.4) continue;
      survey.frames.push_back(line);
      // Under a clock that never rests, any divider of it would pass for such a latch.
      if (!high && line.purity < 0.85 && line.words.size() >= 8 && survey.busy_share < 0.9)
        survey.edge_frames.push_back(
            rate_as_frame(survey, tracks[channel], {.channel = channel, .by_edge_alone = true}));
    }
  }
  std::stable_sort(survey.data.begin(), survey.data.end(),
                   [](const DataLine& a, const DataLine& b) { return a.score > b.score; });
  return survey;
}

}  // namespace vfdproto
