#include "bus/start_stop_framing.hpp"

#include "base/strings.hpp"

namespace vfdproto {

const EventLog& StartStopReader::feed(std::span<const Edge> edges) {
  return read_edges(edges, pins_[Role::clk] | pins_[Role::data],
                    [this](Time time, ChannelMask changed) {
                      if (!rose(Role::clk, changed)) {
                        if ((changed & pins_[Role::data]) != 0 && is_high(Role::clk))
                          on_start_or_stop(time);
                      } else if (log_.is_open()) {
                        clock(time);
                      } else {
                        ++stray_clocks_;
                      }
                    });
}

void StartStopReader::on_start_or_stop(Time time) {
  take_waiting_bit();
  // The clock has to rise once more before data can signal a stop; that one carries no bit.
  if (log_.held() % layout_.clocks_per_byte() == 1) log_.drop_last_clock();
  if (log_.is_open()) log_.end(time, Ending::framed);
  report_stray_clocks(time);
  if (!is_high(Role::data)) log_.begin(time, true);
}

void StartStopReader::take_bit(Time time, ClockSample sample) {
  log_.add_clock(sample);
  if (log_.held() == limits::transfer_clocks) log_.end(time, Ending::overflow);
}

void StartStopReader::report_stray_clocks(Time time) {
  const std::size_t count = std::exchange(stray_clocks_, 0);
  if (count <= 1 || setup_.shares_clock) return;
  diagnostics_.report(Fault::cut_transfer, time, "{} with no start before them were skipped",
                      counted(count, "clock"));
}

const EventLog& StartStopReader::finish(Time end) {
  SerialReader::finish(end);
  report_stray_clocks(end);
  return log_;
}

void StartStopMeter::restart() {
  accepting_ = false;
  start_ = stop_ = std::nullopt;
}

void StartStopMeter::after_clock(Time time, ChannelMask changed, IntervalSink& sink) {
  if (!is_high(Role::clk)) {
    sink.since(Limit::start_hold, std::exchange(start_, std::nullopt), time);
    return;
  }
  if ((changed & (pins_[Role::clk] | pins_[Role::data])) != pins_[Role::data]) return;
  accepting_ = !is_high(Role::data);
  sink.since(accepting_ ? Limit::start_setup : Limit::stop_setup, last_rise(), time);
  if (accepting_) sink.since(Limit::bus_free, stop_, time);
  start_ = accepting_ ? std::optional(time) : std::nullopt;
  stop_ = accepting_ ? std::nullopt : std::optional(time);
  start_transfer();
}

void draw_between_start_and_stop(const Word& word, const Pace& pace, Time low, Time high,
                                 Drawing& drawing) {
  drawing.set(Time(0), Role::data, false);
  Time at = low;
  // The extra clock at the end brings data low, ready to rise as the stop.
  for (std::size_t i = 0; i <= word.clocks.size(); ++i) {
    if (i == word.reply_from) at += pace.wait[Limit::read_wait];
    drawing.set(at, Role::clk, false);
    drawing.set(at + low / 2, Role::data,
                i < word.clocks.size() && (word.clocks[i] & data_high) != 0);
    drawing.set(at + low, Role::clk, true);
    at += low + high;
  }
  drawing.set(drawing.effect = at, Role::data, true);
  drawing.length = at + low + high;
}

std::optional<LinkFit> fit_start_and_stop(const LineGuess& lines) {
  if (lines.data == nullptr || lines.frame != nullptr) return std::nullopt;
  return LinkFit{.pins = lines.serial_pins(),
                 .score = 0.85 + 0.15 * lines.data->score,
                 .reason = "between starts and stops"};
}

bool has_starts_and_stops(const LineGuess& lines) {
  const ChannelChanges& clock = lines.tracks[lines.clock.channel];
  const std::vector<Time>& rises = lines.clock.rises;
  std::size_t framed = 0;
  auto first = rises.begin();
  for (const Time time : lines.tracks[lines.data->channel].changes) {
    if (first == rises.end()) break;
    if (!clock.is_high_after(time - Time(1)) || !clock.is_high_after(time)) continue;
    const auto end = std::lower_bound(first, rises.end(), time);
    // A stop, and a repeated start, each need one clock more.
    framed += end - first > 9 && (end - first) % 9 == 1 ? static_cast<std::size_t>(end - first) : 0;
    first = end;
  }
  return ratio(framed, rises.size()) > 0.5;
}

}  // namespace vfdproto
