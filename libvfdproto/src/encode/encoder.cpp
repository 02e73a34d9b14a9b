#include "encode/encoder.hpp"

#include <cmath>
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/frame_builder.hpp"
#include "encode/raw_transfer.hpp"
#include "vfdproto/decode.hpp"

namespace vfdproto {
namespace {

constexpr Time dimming_period = 1ms;

Time length_of(const std::vector<OutgoingWord>& words) {
  Time length{0};
  for (const OutgoingWord& each : words) length += each.joins_previous ? 0ns : each.drawing.length;
  return length;
}

std::optional<Time> checked(std::optional<Time> time) {
  if (time && (*time > limits::time / 2 || *time < -limits::time / 2))
    fail("a time of {} ns is out of range", time->count());
  return time;
}

}  // namespace

Encoder::Encoder(BoardPtr board, EncodeOptions options, EncodeSinks sinks, Diagnostics& diagnostics)
    : board_(std::move(board)),
      options_(std::move(options)),
      sinks_(std::move(sinks)),
      diagnostics_(diagnostics),
      chip_diagnostics_([this](const Warning& warning) {
        if (sending_raw_)
          diagnostics_.report(Fault::frame_conflict, std::nullopt, "sent as given, but: {}",
                              warning.message);
      }),
      wanted_(*board_),
      transmitter_(*board_, sinks_, chip_diagnostics_) {
  for (const Time span :
       {options_.interval, options_.duration.value_or(0ns), options_.blanking.value_or(0ns)}) {
    if (span < 0ns || span > limits::time / 4)
      fail("an interval, duration or blanking time is out of range");
  }
  transmitter_.set_clock(options_.clock, options_.force);
  if (sinks_.on_transfer && !board_->panel.channels.empty()) {
    if (board_->chips.empty())
      fail("this board has no chip to send bytes to; write a waveform, with -f vcd, csv or sr");
    diagnostics_.report_once(
        Fault::assumption,
        "the host must also drive {}; -f json, -f c and the waveforms give their levels",
        summarize(board_->panel.channels));
  }
  if (!board_->panel.is_multiplexed() && (options_.refresh || options_.blanking)) {
    diagnostics_.report_once(
        Fault::assumption,
        "--refresh and --blanking have no effect: the host does not multiplex this board");
  }
}

std::optional<Time> Encoder::due(const Frame& frame) const {
  return frame.time || !last_frame_ ? checked(frame.time) : *last_frame_ + options_.interval;
}

Time Encoder::reserve(std::optional<Time> wanted, Time lead_in, Time quiet) {
  if (start_) return std::max(wanted.value_or(free_), free_ + quiet);
  start_ = wanted && *wanted < 0ns ? *wanted - lead_in : 0ns;
  const auto duty = wanted_.duty();
  transmitter_.begin(*start_, duty ? std::optional(*duty == 1 && !scan_) : std::nullopt);
  return wanted.value_or(lead_in);
}

/// A chip that woke with a stray 1 in its register would take each word out of step, for good.
void Encoder::add_flush() {
  const std::size_t before = words_.size();
  for (std::size_t i = board_->buses.size(); i-- > 0;) {
    const Bus& bus = board_->buses[i];
    if (bus.link->traits().start_bits == 0) continue;
    Word zeros{std::vector<ClockSample>(bus.words.clocks, dout_unknown)};
    zeros.is_idle = true;
    words_.insert(words_.begin(), transmitter_.prepare(i, std::move(zeros)));
  }
  if (words_.size() == before)
    diagnostics_.report_once(Fault::assumption,
                             "--flush has no effect: no chip here takes a start bit");
}

Time Encoder::send_words(std::optional<Time> time, Time quiet) {
  if (options_.flush && !start_) add_flush();
  Time length{0};
  Time offset{0};
  Time until_effect = words_.empty() ? 0ns : words_.front().drawing.effect;
  for (OutgoingWord& each : words_) {
    if (!each.joins_previous) offset = length;
    if (transmitter_.apply(each) || each.word.is_idle) until_effect = offset + each.drawing.effect;
    each.origin = offset;
    length = std::max(length, offset + each.drawing.length);
  }
  const Time lead_in = 8 * transmitter_.slowest_period();
  auto wanted = time ? std::optional(*time - until_effect) : std::nullopt;
  // A waveform whose frames start at zero or later does too.
  if (!start_ && time >= 0ns && wanted <= 0ns) wanted.reset();
  const Time at = reserve(wanted, lead_in, quiet);
  const Time effect = at + until_effect;
  if (Waveform* wave = transmitter_.waveform(); wave != nullptr && !scan_ && !sending_raw_) {
    const AnalogDimming* analog = analog_dimming_of(*board_);
    wave->dim(effect, wanted_.duty().value_or(1),
              analog != nullptr ? period_of(analog->rate) : dimming_period);
  }
  if (!scan_) transmitter_.draw_channels(effect);
  for (OutgoingWord& each : words_) each.origin += at;
  for (auto first = words_.begin(); first != words_.end();) {
    const auto end = end_of_gang(first, words_.end());
    transmitter_.draw({&*first, static_cast<std::size_t>(end - first)}, WordPart::whole);
    first = end;
  }
  free_ = at + length;
  return effect;
}

void Encoder::add(const Frame& frame) {
  if (sending_raw_) fail("frames cannot follow transfers; put them in separate runs");
  const Time time = board_->panel.is_multiplexed() ? add_scanned(frame) : add_static(frame);
  const Time slack = scan_ ? scan_->period() : 0ns;
  if (sinks_.make_writer && frame.time && time > *frame.time + slack &&
      (last_frame_ || *frame.time != 0ns)) {
    diagnostics_.report(
        Fault::late_frame, frame.time,
        "this frame comes {} late, because the bus is still busy; raise --clock, or add --minimal",
        format_duration(time - *frame.time));
  }
  last_frame_ = time;
}

Time Encoder::add_static(const Frame& frame) {
  wanted_.aim_at(frame, options_.align);
  transmitter_.plan(wanted_.state(), {options_.minimal}, true, true, words_);
  // A decoder folds commands with less quiet than this between them into one frame.
  const Time settle =
      has_settings(*board_) || !board_->panel.channels.empty() ? DecodeOptions().settle : 0ns;
  const auto time = due(frame);
  if (sinks_.make_writer && frame.time && last_frame_ && settle > 0ns &&
      *frame.time - length_of(words_) < free_ + settle) {
    transmitter_.plan(wanted_.state(), {.minimal = true}, true, true, words_);
  }
  transmitter_.aim_channels(wanted_.state());
  const Time effect = send_words(time, frame.time ? 0ns : settle);
  if (sinks_.on_shown || frame.text.known() || frame.dots.known() || frame.segments.known() ||
      frame.icons.known()) {
    transmitter_.simulation().update_cells();
    board_->panel.light(transmitter_.simulation().state.cells, shown_);
    report_shown(frame, shown_, effect);
  }
  return effect;
}

Time Encoder::add_scanned(const Frame& frame) {
  const auto time = due(frame);
  // A step's length is rounded, and that must not cost a frame a whole scan.
  if (scan_ && time) scan_until(*time - scan_->last_latch() - scan_->period() / 100);
  wanted_.aim_at(frame, options_.align);
  if (!scan_) scan_.emplace(*board_, wanted_, transmitter_, options_, sinks_.whole_words);
  const Frequency refresh = options_.refresh.value_or(Frequency{frame.refresh_hz.value_or(100)});
  if (!scan_->set_refresh(refresh)) {
    diagnostics_.report(
        Fault::frame_conflict, frame.time,
        "at this clock a scan takes {}, so the refresh rate is {} and not {}; raise --clock",
        format_duration(scan_->period()),
        format_frequency({std::floor(rate_of(scan_->period()).hertz)}), format_frequency(refresh));
  }

  if (const double duty = wanted_.duty().value_or(1);
      sinks_.make_writer && duty < 1 && duty - scan_->duty() > 0.005) {
    diagnostics_.report(
        Fault::frame_conflict, frame.time,
        "the blanking between digits leaves a duty of {:.1f} %, not {:.1f} %; lower "
        "--refresh or --blanking, or raise --clock",
        100 * scan_->duty(), 100 * duty);
  }

  transmitter_.plan(wanted_.state(), {options_.minimal}, true, false, words_);
  if (!words_.empty() || (options_.flush && !start_)) send_words(std::nullopt, 0ns);
  if (!last_frame_ || !words_.empty()) {
    const Time lead = scan_->lead();
    const bool timed = !last_frame_ && time && (*time < 0ns || *time - scan_->last_latch() >= lead);
    free_ = reserve(timed ? std::optional(*time - scan_->last_latch() - lead) : std::nullopt, 0ns,
                    0ns) +
            lead;
  }
  const Time effect = free_ + scan_->last_latch();
  scan_->write(free_);
  free_ += scan_->period();
  report_shown(frame, wanted_.picture(), effect);
  return effect;
}

void Encoder::scan_until(Time time) {
  if (!scan_ || time <= free_) return;
  Waveform* wave = transmitter_.waveform();
  // A list of transfers holds each picture's scan once, unless it drives the display itself.
  if (wave == nullptr && !options_.pace) {
    free_ += (time - free_ + scan_->period() - 1ns) / scan_->period() * scan_->period();
    return;
  }
  if (wave != nullptr)
    wave->expect(share_of(time - free_, scan_->period()) * scan_->edges_per_scan());
  for (; free_ < time; free_ += scan_->period()) scan_->write(free_);
}

void Encoder::report_shown(const Frame& frame, const Picture& picture, Time time) {
  wanted_.verify(frame, picture, diagnostics_);
  if (!sinks_.on_shown) return;
  Snapshot shown{.time = frame.time.value_or(time),
                 .lamps = picture,
                 .duty = wanted_.duty(),
                 .refresh_hz = frame.refresh_hz,
                 .levels = wanted_.levels(),
                 .axis = board_->panel.scan_axis.value_or(ScanAxis::digits)};
  shown.take(transmitter_.simulation().state);
  sinks_.on_shown(shown);
}

void Encoder::add(const Transfer& transfer) {
  if (scan_)
    fail("transfers cannot follow the frames of a multiplexed board; put them in separate runs");

  auto [bus, word] = word_for(*board_, transfer);
  if (word.clocks.empty()) return;
  if (sinks_.make_writer && transmitter_.bus_plan().is_ganged(bus) &&
      board_->buses[bus].link->traits().needs(Role::latch))
    fail(
        "this bus shares its latch with another, so it cannot be sent a transfer by itself; give "
        "frames");
  sending_raw_ = true;
  words_.assign(1, transmitter_.prepare(bus, std::move(word)));
  send_words(checked(transfer.time), 0ns);
}

void Encoder::finish() {
  if (!start_) fail("there is nothing to encode: no frames or transfers were given");
  Time end = std::max(*start_ + options_.duration.value_or(0ns),
                      last_frame_.value_or(free_ - options_.interval) +
                          (options_.duration ? 0ns : options_.interval));
  if (scan_) {
    scan_until(end - (options_.duration ? scan_->period() / 2 : scan_->last_latch()));
    end = free_;
  }
  if (Waveform* wave = transmitter_.waveform())
    wave->finish(std::max(end, free_ + (scan_ ? 0ns : 8 * transmitter_.slowest_period())));
}

}  // namespace vfdproto
