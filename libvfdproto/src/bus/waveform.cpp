#include "bus/waveform.hpp"

#include "base/numbers.hpp"

namespace vfdproto {

Waveform::Waveform(EdgeWriter& writer, Time start, ChannelMask idle, ChannelMask blanks,
                   ChannelMask lit)
    : writer_(writer), blanks_(blanks), lit_(lit), current_{start, {idle, 0}} {}

void Waveform::set(Time time, ChannelMask channels, ChannelMask levels) {
  if (time >= waiting_.time) make_waiting_change();
  if (time >= next_event_) run_dimmer(time);
  change(time, channels, levels);
}

void Waveform::set_later(Time time, ChannelMask channels, ChannelMask levels) {
  if (waiting_.channels != 0) make_waiting_change();
  waiting_ = {time, channels, levels};
}

void Waveform::make_waiting_change() {
  const Change due = std::exchange(waiting_, {});
  if (due.time >= next_event_) run_dimmer(due.time);
  change(due.time, due.channels, due.levels);
}

void Waveform::change(Time time, ChannelMask channels, ChannelMask levels) {
  if (time > current_.time) {
    if (written_levels_ != current_.levels.high) {
      written_levels_ = current_.levels.high;
      // A copy of the whole would stall on the halves that were just stored.
      Edge& edge = edges_.emplace_back();
      edge.time = current_.time;
      edge.levels.high = current_.levels.high;
      if (edges_.size() == 2048) flush();
    }
    current_.time = time;
  }
  current_.levels.high = (current_.levels.high & ~channels) | (levels & channels);
}

[[gnu::flatten]] void Waveform::draw(std::span<Strokes> runs) {
  const auto next_time = [](const Strokes& run) {
    return run.strokes.empty() ? Time::max() : run.origin + run.strokes.front().at;
  };
  for (;;) {
    Strokes* first = nullptr;
    Time others = Time::max();
    for (Strokes& run : runs) {
      const bool is_first = next_time(run) < (first != nullptr ? next_time(*first) : Time::max());
      if (first != nullptr) others = std::min(others, next_time(is_first ? *first : run));
      if (is_first) first = &run;
    }
    if (first == nullptr) return;
    Strokes run = *first;
    for (; !run.strokes.empty() && next_time(run) <= others; run.strokes = run.strokes.subspan(1)) {
      const Drawing::Stroke& stroke = run.strokes.front();
      if (const auto& pin = (*run.pins)[stroke.role])
        set(next_time(run), channel_bit(pin->channel),
            stroke.high != pin->inverted ? ~ChannelMask{0} : 0);
    }
    *first = run;
  }
}

void Waveform::dim(Time time, double duty, Time period) {
  if (next_dimming_) run_dimmer(next_dimming_->from);
  const Time lit = scaled(period, duty);
  if (lit == dimming_.lit && period - lit == dimming_.dark) return;
  next_dimming_ = {time, lit, period - lit};
  next_event_ = std::min(next_toggle_, time);
}

void Waveform::run_dimmer(Time until) {
  if (next_toggle_ < until) {
    const Time stop = next_dimming_ ? std::min(until, next_dimming_->from) : until;
    expect(2 * share_of(stop - next_toggle_, dimming_.lit + dimming_.dark));
  }
  while (next_event_ <= until) {
    if (next_dimming_ && next_dimming_->from == next_event_)
      dimming_ = *std::exchange(next_dimming_, std::nullopt);
    // A new duty starts with an edge, so that a reader sees when it began.
    const bool steady = dimming_.lit == 0ns || dimming_.dark == 0ns;
    const bool lit = steady ? dimming_.dark == 0ns : ((current_.levels.high ^ lit_) & blanks_) != 0;
    change(next_event_, blanks_, lit ? lit_ : ~lit_);
    next_toggle_ = steady ? Time::max() : next_event_ + (lit ? dimming_.lit : dimming_.dark);
    next_event_ = std::min(next_toggle_, next_dimming_ ? next_dimming_->from : Time::max());
  }
}

void Waveform::expect(double edges) const {
  if (static_cast<double>(written_) + edges <= static_cast<double>(limits::encoded_edges)) return;
  fail(
      "the waveform would have more than the limit of {} edges; shorten --duration or the frames' "
      "times",
      limits::encoded_edges);
}

void Waveform::flush() {
  written_ += edges_.size();
  expect(0);
  writer_.write(edges_);
  edges_.clear();
}

void Waveform::finish(Time end) {
  set(end, 0, 0);
  edges_.push_back(current_);
  flush();
  writer_.finish();
}

}  // namespace vfdproto
