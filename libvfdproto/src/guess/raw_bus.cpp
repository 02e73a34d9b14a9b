#include "guess/raw_bus.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/start_stop_framing.hpp"

namespace vfdproto {
namespace {

/// Data is read on the edge that it has had longer to settle for.
bool settles_for_rises(const ClockSurvey& survey, const ChannelChanges& clock,
                       const ChannelChanges& data) {
  std::array<std::size_t, 2> by_clock_level{};
  for (const Time time :
       std::span(data.changes).first(std::min<std::size_t>(data.changes.size(), 4000))) {
    const auto next = std::upper_bound(clock.changes.begin(), clock.changes.end(), time);
    if (next == clock.changes.begin() || next == clock.changes.end() ||
        *next - *(next - 1) > 2 * survey.period)
      continue;
    ++by_clock_level.at(clock.is_high_after(time) ? 1 : 0);
  }
  return 2 * by_clock_level[0] >= by_clock_level[1];
}

const FrameLine* best_select(const ClockSurvey& survey, std::size_t data) {
  const FrameLine* best = nullptr;
  for (const FrameLine& frame : survey.frames) {
    const bool is_data = std::any_of(
        survey.data.begin(), survey.data.end(),
        [&](const DataLine& line) { return line.channel == frame.channel && line.score > 0.5; });
    if (frame.channel == data || frame.purity < 0.85 || is_data) continue;
    if (best == nullptr || frame.score * frame.purity > best->score * best->purity) best = &frame;
  }
  return best;
}

/// Hosts rest between bytes as well, so a transfer ends at the pauses that stand out from those.
Time pause_of(const ClockSurvey& survey) {
  std::vector<Time> pauses;
  for (std::size_t i = 1; i < survey.rises.size(); ++i) {
    if (const Time gap = survey.rises[i] - survey.rises[i - 1]; gap > 3 * survey.period)
      pauses.push_back(gap);
  }
  std::sort(pauses.begin(), pauses.end());
  const bool has_two_kinds = !pauses.empty() && pauses.back() / 8 > pauses[pauses.size() / 2] &&
                             pauses[pauses.size() / 2] < 1ms;
  return has_two_kinds ? 4 * pauses[pauses.size() / 2] : 3 * survey.period;
}

/// Runs of three letters, figures and spaces are rare by chance.
double text_in(const Bytes& bytes) {
  double count = 0;
  std::size_t run = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const auto c = static_cast<char>(bytes[i].value_or(0));
    run = is_letter(c) || is_digit(c) || c == ' ' ? run + 1 : 0;
    count += run >= 3 && bytes[i] != bytes[i - 1] ? 1 : 0;
  }
  return count;
}

void choose_bit_order(RawBus& bus, std::span<const Edge> edges) {
  Names transfers;
  RawBusReader reader(bus, [&](const Transfer& transfer) { transfers.push_back(transfer.bits); });
  reader.push(edges);
  reader.finish();
  const bool has_spare_bits =
      !bus.has_starts_and_stops &&
      2 * std::count_if(transfers.begin(), transfers.end(), [](const std::string& bits) {
        return bits.size() % 8 != 0;
      }) > std::ssize(transfers);
  double best = 0;
  for (std::size_t way = 0; way < (has_spare_bits ? 16U : 2U); ++way) {
    RawBus tried = bus;
    tried.low_bit_first = way % 2 == 1;
    tried.leading_bits = way / 2;
    Bytes all;
    for (const std::string& bits : transfers) {
      const Bytes bytes = bytes_in(tried, bits);
      all.insert(all.end(), bytes.begin(), bytes.end());
    }
    const double text = text_in(all);
    if (way > 0 && text <= 1.3 * best + 2 + static_cast<double>(all.size()) / 20) continue;
    best = text;
    bus = tried;
  }
}

}  // namespace

std::optional<RawBus> find_raw_bus(std::span<const Edge> edges, std::size_t channels) {
  if (edges.empty()) return std::nullopt;
  const std::vector<ChannelChanges> tracks = tracks_of(edges, channels);
  std::optional<RawBus> best;
  double best_worth = 0;
  for (std::size_t channel = 0; channel < channels; ++channel) {
    const auto survey = survey_clock(tracks, channel, edges.back().time - edges.front().time);
    if (!survey || survey->data.empty() || survey->data[0].score < 0.15) continue;
    const DataLine& data = survey->data[0];
    RawBus bus{channel, data.channel};
    bus.has_starts_and_stops = has_starts_and_stops({edges, tracks, *survey, &data});
    const FrameLine* select =
        bus.has_starts_and_stops ? nullptr : best_select(*survey, data.channel);
    const double worth = data.score * std::log(static_cast<double>(survey->rises.size())) *
                         (select != nullptr || bus.has_starts_and_stops ? 1.3 : 1);
    if (worth <= best_worth) continue;
    bus.samples_on_rise = bus.has_starts_and_stops ||
                          settles_for_rises(*survey, tracks[channel], tracks[data.channel]);
    if (select != nullptr) {
      bus.select = select->channel;
      bus.selects_when_high = select->clocks_while_high;
    } else if (!bus.has_starts_and_stops) {
      bus.pause = pause_of(*survey);
    }
    best = bus;
    best_worth = worth;
  }
  if (best) choose_bit_order(*best, edges);
  return best;
}

std::string describe(const RawBus& bus, const CaptureInfo& info) {
  const auto name = [&](std::size_t channel) { return info.channels[channel].name; };
  const std::string framing =
      bus.select
          ? formatted("while {} is {}", name(*bus.select), bus.selects_when_high ? "high" : "low")
          : (bus.has_starts_and_stops ? "between starts and stops, as on I2C"
                                      : "between pauses of " + format_duration(bus.pause));
  return formatted("data {} on {} edges of {}, {}; bytes are {} bit first{}", name(bus.data),
                   bus.samples_on_rise ? "rising" : "falling", name(bus.clock), framing,
                   bus.low_bit_first ? "low" : "high",
                   bus.leading_bits > 0 ? ", after " + counted(bus.leading_bits, "bit") : "");
}

}  // namespace vfdproto
