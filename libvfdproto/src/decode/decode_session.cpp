#include "decode/decode_session.hpp"

#include "base/numbers.hpp"

namespace vfdproto {

DecodeSession::DecodeSession(ProbedBoard probed, DecodeOptions options, DecodeListeners listeners,
                             Diagnostics& diagnostics, EdgeOrigin origin)
    : probed_(std::move(probed)),
      board_(*probed_.board),
      options_(std::move(options)),
      listeners_(std::move(listeners)),
      diagnostics_(diagnostics),
      from_(options_.from.value_or(Time::min())),
      is_capture_(origin == EdgeOrigin::capture),
      simulation_(board_, probed_.pins,
                  {.sample_delay = options_.sample_delay,
                   .from_reset = options_.from_reset,
                   .reverse_bytes = origin == EdgeOrigin::reversed_bytes},
                  diagnostics),
      lamp_channels_(probed_.lamp_channels,
                     std::span(simulation_.state.cells).subspan(board_.first_channel_cell())),
      frames_(board_, from_, listeners_.on_snapshot, listeners_.on_frame),
      legibility_(board_) {
  diagnostics.ignore_before(from_);
  for (std::size_t i = 0; i < board_.buses.size(); ++i) {
    const Bus& bus = board_.buses[i];
    const LinkTraits& link = bus.link->traits();
    buses_.push_back(
        {simulation_.readers[i].get(), simulation_.engines[i].get(),
         GlitchWatch(link, probed_.pins[i], from_), RaceWatch(link, probed_.pins[i], options_),
         probed_.sees_blanking(i) ? board_.blanking_of(bus) : nullptr,
         board_.head(bus).chip.has_settings(), board_.buses.size() > 1 ? board_.head(bus).name : "",
         link.needs(Role::latch) ? PinMasks(probed_.pins[i])[Role::latch] : 0});
  }
}

void DecodeSession::push(std::span<const Edge> edges) {
  if (edges.empty()) return;
  studying_ ? study(edges) : decode(edges);
}

void DecodeSession::study(std::span<const Edge> edges) {
  constexpr std::size_t most_edges = 400'000;
  for (const Edge& edge : edges) {
    // Of the edges that change nothing, only the latest is worth keeping.
    const bool last_was_idle =
        opening_.size() > 1 && opening_.back().levels == opening_[opening_.size() - 2].levels;
    if (last_was_idle) opening_.pop_back();
    opening_.push_back(edge);
  }
  bool all_studied = true;
  for (BusDecoder& bus : buses_) {
    bus.studied = bus.studied || bus.reader->study(edges);
    all_studied &= bus.studied;
  }
  if (all_studied || opening_.size() >= most_edges) end_study();
}

void DecodeSession::end_study() {
  constexpr std::size_t batch = 4096;
  studying_ = false;
  for (BusDecoder& bus : buses_) bus.reader->end_study();
  const Edges opening = std::exchange(opening_, {});
  for (std::size_t first = 0; first < opening.size(); first += batch)
    decode(std::span(opening).subspan(first, std::min(batch, opening.size() - first)));
}

void DecodeSession::start(Time time) {
  latest_ = time;
  if (!listeners_.on_frame && !listeners_.on_snapshot && !listeners_.light.on_span) return;
  const bool sees_blanking = std::any_of(
      buses_.begin(), buses_.end(), [](const BusDecoder& bus) { return bus.blank != nullptr; });
  const TimelineSetup setup{board_, simulation_, options_, sees_blanking,
                            [this](const Snapshot& snapshot) { frames_.add(snapshot); }};
  timeline_ = board_.panel.is_multiplexed() ? make_scan_timeline(setup, time, listeners_.light)
                                            : make_static_timeline(setup);
}

void DecodeSession::decode(std::span<const Edge> edges) {
  if (!now_) {
    first_levels_ = edges.front().levels;
    start(edges.front().time);
  }
  now_ = edges.back().time;
  if (listeners_.on_edges) listeners_.on_edges(edges);
  Time busy_since = Time::max();
  for (BusDecoder& bus : buses_) {
    bus.log = &bus.reader->feed(edges);
    if (is_capture_ && options_.glitch == 0ns) bus.glitches.feed(edges);
    if (is_capture_) bus.races.feed(edges);
    if (!bus.latch_moved) watch_latch(bus, edges);
    if (bus.takes_commands)
      busy_since = std::min(busy_since, bus.log->busy_since().value_or(Time::max()));
  }
  lamp_channels_.feed(edges);
  deliver_events();
  if (timeline_) timeline_->advance(edges.back().time - options_.sample_delay, busy_since);
}

void DecodeSession::finish() {
  if (studying_) end_study();
  if (!now_) return;
  const Time end = *now_;
  for (BusDecoder& bus : buses_) bus.log = &bus.reader->finish(end);
  deliver_events();
  if (timeline_) timeline_->finish(end);
  frames_.finish(end);
  for (const BusDecoder& bus : buses_) {
    bus.glitches.report(diagnostics_);
    bus.races.report(diagnostics_);
    bus.engine->finish();
    report_still_latch(bus);
  }
  legibility_.report(diagnostics_);
}

bool DecodeSession::has_decoded() const {
  return lamp_channels_.has_levels() ||
         std::any_of(buses_.begin(), buses_.end(),
                     [](const BusDecoder& bus) { return bus.decoded; });
}

void DecodeSession::watch_latch(BusDecoder& bus, std::span<const Edge> edges) const {
  bus.latch_moved =
      bus.latch == 0 || std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) {
        return ((edge.levels.high ^ first_levels_.high) & bus.latch) != 0;
      });
}

void DecodeSession::report_still_latch(const BusDecoder& bus) {
  if (bus.latch_moved || bus.decoded) return;
  diagnostics_.report(Fault::no_latch, std::nullopt,
                      "the latch pin{}{} stays {}, so nothing that is sent takes effect; check "
                      "that the host pulses it, and the probe",
                      bus.name.empty() ? "" : " of ", bus.name,
                      (first_levels_.high & bus.latch) != 0 ? "high" : "low");
}

/// Takes the buses' events in time order.
void DecodeSession::deliver_events() {
  for (BusDecoder& bus : buses_) bus.next_event = 0;
  for (;;) {
    BusDecoder* first = nullptr;
    const BusEvent* event = nullptr;
    for (BusDecoder& bus : buses_) {
      if (bus.next_event == bus.log->events().size()) continue;
      const BusEvent& next = bus.log->events()[bus.next_event];
      if (event != nullptr && event->time <= next.time) continue;
      first = &bus;
      event = &next;
    }
    while (lamp_channels_.next_time() < (first != nullptr ? event->time : Time::max()))
      deliver_lamp_channels();
    if (first == nullptr) return;
    ++first->next_event;
    // A delayed sample can deliver its transfer a little after a later event.
    latest_ = std::max(latest_, event->time);
    if (event->kind == BusEvent::Kind::transfer) {
      deliver_transfer(*first, *event);
    } else if (event->kind == BusEvent::Kind::reset) {
      deliver_reset(*first);
    } else {
      deliver_blanking(*first, *event);
    }
  }
}

void DecodeSession::deliver_transfer(BusDecoder& bus, const BusEvent& event) {
  WireTransfer transfer = bus.log->transfer(event);
  transfer.end = latest_;
  if (timeline_) timeline_->before(transfer, bus.takes_commands);
  if (listeners_.on_wire)
    listeners_.on_wire(static_cast<std::size_t>(&bus - buses_.data()), transfer, bus.dark);
  const bool listed =
      (listeners_.on_transfer || !bus.decoded) && !transfer.clocks.empty() && transfer.end >= from_;
  if (listed) listing_ = {transfer.end, bus.name};
  const bool changed = bus.engine->apply(transfer, listed ? &listing_ : nullptr);
  if (listed && !listing_.meaning.empty()) {
    bus.decoded = bus.decoded || bus.engine->evidence().counts;
    if (listeners_.on_transfer) listeners_.on_transfer(listing_);
  }
  if (changed && transfer.end >= from_ && !transfer.passes_through())
    legibility_.add(transfer.end, simulation_.state.cells);
  if (changed && listeners_.on_cells) listeners_.on_cells(transfer.end, simulation_.state.cells);
  if (!timeline_) return;
  timeline_->after(transfer, bus.takes_commands, changed);
  if (bus.takes_commands) timeline_->allow_wait(bus.engine->busy_time());
}

void DecodeSession::deliver_reset(BusDecoder& bus) {
  const WireTransfer moment{latest_, latest_};
  if (timeline_ && bus.takes_commands) timeline_->before(moment, true);
  if (bus.engine->reset() && timeline_) timeline_->after(moment, true, true);
}

void DecodeSession::deliver_blanking(BusDecoder& bus, const BusEvent& event) {
  if (bus.blank == nullptr) return;
  bus.dark = (event.kind == BusEvent::Kind::blank_high) == bus.blank->dark_when_high;
  if (timeline_)
    timeline_->light(latest_, std::none_of(buses_.begin(), buses_.end(),
                                           [](const BusDecoder& each) { return each.dark; }));
}

void DecodeSession::deliver_lamp_channels() {
  latest_ = std::max(latest_, lamp_channels_.next_time());
  // A host sets such pins one after another, so they settle as a burst of commands does.
  const WireTransfer change{latest_, latest_};
  if (timeline_) timeline_->before(change, true);
  lamp_channels_.apply_next();
  if (listeners_.on_cells) listeners_.on_cells(latest_, simulation_.state.cells);
  if (timeline_) timeline_->after_channels(change);
}

}  // namespace vfdproto
