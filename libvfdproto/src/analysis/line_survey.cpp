#include "analysis/line_survey.hpp"

#include <algorithm>
#include <bit>

#include "base/numbers.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_clocks = 8000;

Time median_of(std::vector<Time> times) {
  if (times.empty()) return 0ns;
  const auto middle = times.begin() + std::ssize(times) / 2;
  std::nth_element(times.begin(), middle, times.end());
  return *middle;
}

DataLine rate_as_data(const ClockSurvey& survey, const Track& clock, const Track& track,
                      std::size_t channel) {
  const std::vector<Time>& rises = survey.rises;
  const Time until = rises.size() == most_clocks ? rises.back() : Time::max();
  std::size_t total = 0, near = 0, inside = 0, crowded = 0, in_interval = 0;
  std::array<std::size_t, 2> by_clock_level{};
  std::size_t next = 0;
  for (const Time time : track.changes) {
    if (time > until || total == 4 * most_clocks) break;
    const std::size_t before = next;
    while (next < rises.size() && rises[next] < time) ++next;
    in_interval = next == before ? in_interval + 1 : 1;
    ++total;
    const bool leads = next < rises.size() && (rises[next] - time) / 2 <= survey.period;
    const bool trails = next > 0 && (time - rises[next - 1]) / 2 <= survey.period;
    if (!leads && !trails) continue;
    ++near;
    inside += leads && trails ? 1 : 0;
    crowded += in_interval > 2 ? 1 : 0;
    // A change in the same sample as a clock edge, or outside a burst, fits either phase.
    for (const bool high : {false, true}) {
      by_clock_level.at(high ? 1 : 0) += !(leads && trails) || clock.is_high_after(time) == high ||
                                                 clock.is_high_after(time - 1ns) == high
                                             ? 1
                                             : 0;
    }
  }
  DataLine line{channel, 0, ratio(near, total)};
  const double in_phase = ratio(std::max(by_clock_level[0], by_clock_level[1]), near);
  line.score = (0.3 + 0.7 * line.near_share) * in_phase * in_phase * (1 - ratio(crowded, near)) *
               ratio(2 * inside, 2 * inside + 1);
  if (line.near_share < 0.4) line.score = 0;
  for (std::size_t i = 0; line.score > 0 && i < rises.size(); ++i)
    line.bits.push_back({rises[i], track.is_high_after(rises[i])});
  // Pulses that no clock samples carry no data.
  std::size_t sampled = 0;
  for (std::size_t i = 1; i < line.bits.size(); ++i)
    sampled += line.bits[i].high != line.bits[i - 1].high ? 1 : 0;
  line.score *= std::min(4 * ratio(sampled, near), 1.0);
  return line;
}

FrameLine rate_as_frame(const ClockSurvey& survey, const Track& track, std::size_t channel,
                        bool clocks_while_high) {
  const std::vector<Time>& rises = survey.rises;
  FrameLine line{channel, clocks_while_high};
  std::vector<Time> delays, open_lengths, closed_lengths;
  std::size_t empty = 0, framed = 0, outside = 0, next = 0;
  for (std::size_t i = 0; i < track.changes.size() && next < rises.size(); ++i) {
    const Time end = track.changes[i];
    const bool open = (track.starts_high == (i % 2 == 0)) == clocks_while_high;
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
  if (line.words.size() > 1 && track.starts_high == clocks_while_high &&
      line.words[0].close == track.changes[0]) {
    line.words.erase(line.words.begin());
  }
  if (rises.size() < most_clocks) outside += (rises.size() - next) / 2;
  const Time usual = median_of(delays);
  const auto steady = std::count_if(delays.begin(), delays.end(), [&](Time delay) {
    return std::chrono::abs(delay - usual) <= usual / 2 + survey.period;
  });
  line.purity = ratio(framed, framed + outside);
  line.closes_briefly = median_of(closed_lengths) < median_of(open_lengths);
  line.score = (0.4 + 0.6 * ratio(static_cast<std::size_t>(steady), delays.size())) *
               ratio(delays.size(), delays.size() + (empty > 2 ? empty - 2 : 0) / 2);
  if (usual / 20 > survey.period) line.score *= 0.85;
  return line;
}

}  // namespace

bool Track::is_high_after(Time time) const {
  return starts_high ==
         ((std::upper_bound(changes.begin(), changes.end(), time) - changes.begin()) % 2 == 0);
}

std::vector<Track> tracks_of(std::span<const Edge> edges, std::size_t channels) {
  std::vector<Track> tracks(channels);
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

std::optional<ClockSurvey> survey_clock(const std::vector<Track>& tracks, std::size_t clock) {
  const Track& track = tracks[clock];
  ClockSurvey survey{clock};
  std::vector<Time> intervals;
  for (std::size_t i = track.starts_high ? 1 : 0;
       i < track.changes.size() && survey.rises.size() < most_clocks; i += 2) {
    if (!survey.rises.empty()) intervals.push_back(track.changes[i] - survey.rises.back());
    survey.rises.push_back(track.changes[i]);
  }
  if (survey.rises.size() < 8) return std::nullopt;
  survey.period = median_of(intervals);
  for (std::size_t channel = 0; channel < tracks.size(); ++channel) {
    if (channel == clock || tracks[channel].changes.empty()) continue;
    survey.data.push_back(rate_as_data(survey, track, tracks[channel], channel));
    for (const bool high : {false, true}) {
      FrameLine line = rate_as_frame(survey, tracks[channel], channel, high);
      if (!line.words.empty() && line.purity > 0.2 && line.score > 0.4)
        survey.frames.push_back(std::move(line));
    }
  }
  std::stable_sort(survey.data.begin(), survey.data.end(),
                   [](const DataLine& a, const DataLine& b) { return a.score > b.score; });
  return survey;
}

}  // namespace vfdproto
