#include "decode/decoder.hpp"

#include "base/numbers.hpp"
#include "bus/glitch_watch.hpp"
#include "bus/race_watch.hpp"

#include "decode/chip_trial.hpp"
#include "decode/timeline.hpp"

namespace vfdproto {
namespace {

/// An analyzer's table does not record its bit order, so both are tried on the first transfers.
bool table_is_reversed(DecodeJob& job) {
  const BoardModel& board = job.board();
  const LinkTraits& link = board.buses[0].link->traits();
  if (board.buses.size() > 1 || !link.bytes || !link.needs(Role::latch)) {
    fail(
        "{}: an analyzer's byte table suits only command-byte chips with a strobe; export the raw "
        "data instead",
        job.info().file);
  }
  job.capture->peek(20'000);
  const auto score = [&](bool reverse) {
    return command_plausibility(
        run_trial(board, job.probed.pins[0], job.capture->seen(), {.reverse_bytes = reverse}));
  };
  const double as_written = score(false);
  const double reversed = score(true);
  if (reversed >= as_written) {
    job.diagnostics->report_once(
        Fault::assumption, "{}: {}", job.info().file,
        reversed > as_written ? "the bytes make sense only with their bits reversed, and are read "
                                "so; set the analyzer to LSB first"
                              : "the table does not show its bit order; LSB first is assumed");
  }
  return reversed > as_written;
}

class Decoder {
 public:
  Decoder(DecodeJob& job, const DecodeListeners& listeners)
      : job_(job),
        board_(job.board()),
        listeners_(listeners),
        from_(job.options.from.value_or(Time::min())),
        simulation_(board_, job.probed.pins,
                    {.sample_delay = job.options.sample_delay,
                     .from_reset = job.options.from_reset,
                     .reverse_bytes = job.info().from_byte_table && table_is_reversed(job)},
                    *job.diagnostics) {
    job.diagnostics->ignore_before(from_);

    for (std::size_t i = 0; i < board_.buses.size(); ++i) {
      const Bus& bus = board_.buses[i];
      const BusPins& pins = job.probed.pins[i];
      LinkReader& reader = *simulation_.readers[i];
      for (std::size_t seen = 0; seen < 400'000 && job.capture->peek(seen) != nullptr; ++seen) {
        if (reader.study({job.capture->peek(seen), 1})) break;
      }
      reader.end_study();
      lanes_.push_back({&reader, GlitchWatch(bus.link->traits(), pins),
                        RaceWatch(bus.link->traits(), pins), simulation_.engines[i].get(),
                        job.probed.sees_blanking(i) ? board_.blanking_of(bus) : nullptr,
                        board_.head(bus).chip.has_settings(),
                        board_.buses.size() > 1 ? board_.head(bus).name : ""});
    }
  }

  void run() {
    const bool watches_glitches = job_.options.glitch == 0ns && !job_.info().from_byte_table;
    std::optional<Time> now;
    for (Edges batch; job_.capture->read(batch);) {
      if (batch.empty()) continue;
      if (!now) start(batch.front().time);
      now = batch.back().time;
      if (listeners_.on_edges) listeners_.on_edges(batch);
      Time busy_since = Time::max();
      for (BusDecoder& lane : lanes_) {
        lane.log = &lane.reader->feed(batch);
        if (watches_glitches) lane.glitches.feed(batch);
        if (job_.options.sample_delay == 0ns) lane.races.feed(batch);
        if (lane.takes_commands)
          busy_since = std::min(busy_since, lane.log->busy_since().value_or(Time::max()));
      }
      deliver_events();
      if (timeline_) timeline_->advance(*now - job_.options.sample_delay, busy_since);
    }
    if (now) finish(*now);
  }

 private:
  struct BusDecoder {
    LinkReader* reader;
    GlitchWatch glitches;
    RaceWatch races;
    Engine* engine;
    const BlankSpec* blank;
    bool takes_commands;
    std::string name;
    const EventLog* log = nullptr;
    std::size_t next_event = 0;
    bool dark = false;
  };

  void start(Time time) {
    latest_ = time;
    if (!listeners_.on_frame && !listeners_.on_snapshot && !listeners_.on_span) return;
    const bool sees_blanking = std::any_of(
        lanes_.begin(), lanes_.end(), [](const BusDecoder& lane) { return lane.blank != nullptr; });
    const TimelineSetup setup{board_, simulation_, job_.options, sees_blanking,
                              [this](const Snapshot& snapshot) { frames_.add(snapshot); }};
    timeline_ = board_.panel.is_multiplexed() ? make_scan_timeline(setup, time, listeners_.on_span)
                                              : make_static_timeline(setup);
  }

  void finish(Time end) {
    for (BusDecoder& lane : lanes_) lane.log = &lane.reader->finish(end);
    deliver_events();
    if (timeline_) timeline_->finish(end);
    frames_.finish(end);
    for (const BusDecoder& lane : lanes_) {
      lane.glitches.report(*job_.diagnostics);
      lane.races.report(*job_.diagnostics);
    }
  }

  /// Takes the lanes' events in time order.
  void deliver_events() {
    for (BusDecoder& lane : lanes_) lane.next_event = 0;
    for (;;) {
      BusDecoder* first = nullptr;
      const BusEvent* event = nullptr;
      for (BusDecoder& lane : lanes_) {
        if (lane.next_event == lane.log->events().size()) continue;
        const BusEvent& next = lane.log->events()[lane.next_event];
        if (event != nullptr && event->time <= next.time) continue;
        first = &lane;
        event = &next;
      }
      if (first == nullptr) return;
      ++first->next_event;
      // A delayed sample can deliver its transfer a little after a later event.
      latest_ = std::max(latest_, event->time);
      event->kind == BusEvent::Kind::transfer ? deliver_transfer(*first, *event)
                                              : deliver_blanking(*first, *event);
    }
  }

  void deliver_transfer(BusDecoder& lane, const BusEvent& event) {
    WireTransfer transfer = lane.log->transfer(event);
    transfer.end = latest_;
    if (timeline_) timeline_->before(transfer, lane.takes_commands);
    const bool listed = listeners_.on_transfer && !transfer.clocks.empty() && transfer.end >= from_;
    if (listed) listing_ = {transfer.end, lane.name};
    const bool changed = lane.engine->apply(transfer, listed ? &listing_ : nullptr);
    if (listed && !listing_.meaning.empty()) listeners_.on_transfer(listing_);
    if (changed && listeners_.on_cells) listeners_.on_cells(transfer.end, simulation_.state.cells);
    if (timeline_) timeline_->after(transfer, lane.takes_commands, changed);
  }

  void deliver_blanking(BusDecoder& lane, const BusEvent& event) {
    if (lane.blank == nullptr || !timeline_) return;
    lane.dark = (event.kind == BusEvent::Kind::blank_high) == lane.blank->dark_when_high;
    timeline_->light(latest_, std::none_of(lanes_.begin(), lanes_.end(),
                                           [](const BusDecoder& each) { return each.dark; }));
  }

  DecodeJob& job_;
  const BoardModel& board_;
  const DecodeListeners& listeners_;
  Time from_;
  ChipSimulation simulation_;
  std::vector<BusDecoder> lanes_;
  std::unique_ptr<Timeline> timeline_;
  Time latest_{0};
  Transfer listing_;
  FrameStream frames_{board_, from_, listeners_.on_snapshot, listeners_.on_frame};
};

}  // namespace

ReadOptions read_options_for(const BoardModel* board, const DecodeOptions& options,
                             Diagnostics& diagnostics) {
  if (options.sample_rate &&
      !(options.sample_rate->hertz >= 1e-3 && options.sample_rate->hertz <= 1e13))
    fail("the sample rate is out of range");
  return {&diagnostics, options.sample_rate, options.threshold,
          wanted_channels(board, options.pins)};
}

std::unique_ptr<Lookahead> filtered(EdgeSourcePtr source, const DecodeOptions& options) {
  if (options.from && options.to && *options.from > *options.to)
    fail("--from is later than --to; swap them");
  for (const Time span : {options.glitch, options.sample_delay, options.settle}) {
    if (span < 0ns || span > 1h) fail("--glitch, --sample-delay and --settle are 0 to 3600s");
  }
  return std::make_unique<Lookahead>(
      clipped(deglitched(std::move(source), options.glitch), std::nullopt, options.to));
}

void run_decode(DecodeJob& job, const DecodeListeners& listeners) {
  require_pins(job.probed, job.info());
  Decoder(job, listeners).run();
}

}  // namespace vfdproto
