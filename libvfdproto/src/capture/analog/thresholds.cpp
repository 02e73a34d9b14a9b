#include "capture/analog/thresholds.hpp"

#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct Bin {
  double volts;
  double count;
};

struct Level {
  double volts = 0;
  double samples = 0;
  double squared_error = 0;
};

struct Swing {
  Level low, high;

  [[nodiscard]] double middle() const { return (low.volts + high.volts) / 2; }
  [[nodiscard]] double size() const { return high.volts - low.volts; }
  [[nodiscard]] double samples() const { return low.samples + high.samples; }
  [[nodiscard]] const Level& rarer() const { return high.samples < low.samples ? high : low; }
  [[nodiscard]] const Level& usual() const { return high.samples < low.samples ? low : high; }
  /// Noise that is cut in two halves lies under three deviations apart.
  [[nodiscard]] bool is_clear() const {
    return size() * size() * samples() > 16 * (low.squared_error + high.squared_error);
  }
};

/// The readings of one channel: the first of all its samples, each further one without the few
/// that made the level before it. Those were spikes, or else the line's only pulses.
using Readings = std::vector<Swing>;

constexpr double usual_swing = 3.3;
constexpr double least_logic_swing = 0.8;
constexpr double usual_threshold = 1.4;

Level level_of(std::span<const Bin> bins) {
  Level level;
  for (const Bin& bin : bins) {
    level.samples += bin.count;
    level.volts += bin.volts * bin.count;
  }
  level.volts /= std::max(level.samples, 1.0);
  for (const Bin& bin : bins)
    level.squared_error += bin.count * (bin.volts - level.volts) * (bin.volts - level.volts);
  return level;
}

Readings readings_of(const VoltHistogram& histogram) {
  std::vector<Bin> filled;
  for (std::size_t i = 1; i < histogram.bins().size(); ++i) {
    if (histogram.bins()[i] == 0) continue;
    filled.push_back({volts_of(static_cast<VoltCode>(i * VoltHistogram::codes_per_bin + 2)),
                      static_cast<double>(histogram.bins()[i])});
  }
  Readings readings;
  std::span<const Bin> bins = filled;
  while (bins.size() > 1 && readings.size() < 16) {
    // The extremes first; then the mean of each half, which overshoot barely moves.
    Swing swing{{bins.front().volts}, {bins.back().volts}};
    std::size_t lows = 0;
    for (int pass = 0; pass < 2; ++pass) {
      lows = static_cast<std::size_t>(std::count_if(
          bins.begin(), bins.end(), [&](const Bin& bin) { return bin.volts <= swing.middle(); }));
      swing = {level_of(bins.first(lows)), level_of(bins.subspan(lows))};
    }
    readings.push_back(swing);
    if (swing.rarer().samples > 3 + swing.samples() / 20'000) return readings;
    bins = &swing.rarer() == &swing.high ? bins.first(lows) : bins.subspan(lows);
  }
  const Level flat = level_of(bins);
  readings.push_back({flat, {flat.volts}});
  return readings;
}

/// What a logic swing is in this capture, going by the channels that move often.
double expected_swing(const std::vector<Readings>& channels) {
  double widest = 0;
  for (const Readings& readings : channels) {
    const Swing& steady = readings.back();
    // A probe's factor that was set wrongly leaves a tenth of the swing.
    const bool few_dropped = readings.front().samples() - steady.samples() <= 2;
    if (steady.is_clear() && steady.size() >= (few_dropped ? 0.25 : least_logic_swing))
      widest = std::max(widest, steady.size());
  }
  return widest == 0 ? usual_swing : std::min(widest, 5.0);
}

Swing likeliest(const Readings& readings, double expected) {
  const auto misfit = [expected](const Swing& swing) {
    return std::abs(std::log(std::max(swing.size(), 1e-9) / expected));
  };
  const Swing& best =
      *std::min_element(readings.begin(), readings.end(),
                        [&](const Swing& a, const Swing& b) { return misfit(a) < misfit(b); });
  // A spike on an idle line, away from the other level.
  const bool one_sided = (best.low.volts > usual_threshold) == (best.high.volts > usual_threshold);
  if (best.rarer().samples <= 3 && best.size() > 2 * expected && one_sided)
    return {best.usual(), {best.usual().volts}};
  return best;
}

}  // namespace

Comparator Comparator::at(Voltage threshold) {
  return {static_cast<float>(threshold.volts),
          static_cast<float>(std::max(std::abs(threshold.volts) / 10, 0.01))};
}

std::vector<Comparator> choose_comparators(std::span<const VoltHistogram> histograms,
                                           ChannelMask logic, const CaptureInfo& info,
                                           Diagnostics& diagnostics) {
  std::vector<Readings> channels;
  for (std::size_t i = 0; i < histograms.size(); ++i)
    channels.push_back((logic & channel_bit(i)) != 0 ? Readings(1) : readings_of(histograms[i]));
  const double expected = expected_swing(channels);
  std::vector<Swing> swings;
  swings.reserve(channels.size());
  for (const Readings& readings : channels) swings.push_back(likeliest(readings, expected));

  const Swing widest =
      *std::max_element(swings.begin(), swings.end(),
                        [](const Swing& a, const Swing& b) { return a.size() < b.size(); });
  // A swing this small is the noise on an idle line, which keeps one level throughout.
  const double noise = std::clamp(widest.size() / 5, 0.1, least_logic_swing);
  const double idle_divide =
      widest.size() >= noise ? std::min(widest.middle(), usual_threshold) : usual_threshold;
  std::vector<Comparator> comparators;
  for (std::size_t i = 0; i < swings.size(); ++i) {
    const Swing& swing = swings[i];
    if (const double spikes = channels[i].front().samples() - swing.samples(); spikes > 0) {
      diagnostics.report(Fault::assumption, std::nullopt,
                         "{}: on {}, {} near {} V counted as a spike and not as a level; if that "
                         "is wrong, give --threshold",
                         info.file, quote(info.channels[i].name),
                         counted(static_cast<std::uint64_t>(spikes), "sample"),
                         format_real(channels[i].front().rarer().volts, 1));
    }
    if ((logic & channel_bit(i)) != 0) {
      comparators.push_back(logic_comparator);
    } else if (swing.size() >= noise) {
      comparators.push_back(
          {static_cast<float>(swing.middle()), static_cast<float>(swing.size() * 0.15)});
    } else {
      comparators.push_back({swing.middle() > idle_divide ? -INFINITY : INFINITY, 0});
    }
  }
  return comparators;
}

}  // namespace vfdproto
