#include "light/output_span.hpp"

namespace vfdproto {

SpanRecorder::SpanRecorder(Time start, std::span<const Cell> cells, std::size_t word_clocks)
    : current_{{cells.begin(), cells.end()}, start, start}, word_clocks_(word_clocks) {}

void SpanRecorder::run_to(Time time) {
  if (lit_ && time > current_.end) {
    if (current_.lit == Time(0)) current_.first_lit = current_.end;
    current_.lit += time - current_.end;
    current_.last_lit = time;
  }
  current_.end = time;
}

void SpanRecorder::light(Time time, bool lit) {
  run_to(time);
  if (lit && !lit_) {
    current_.previous_mark = std::exchange(
        current_.last_mark, OutputSpan::Mark{time, current_.lit_before + current_.lit});
    if (!current_.first_mark) current_.first_mark = current_.last_mark;
  }
  if (lit != lit_) {
    ++current_.pin_changes;
    pin_edges_.at(lit ? 1 : 0).in_span = time;
  }
  lit_ = lit;
}

/// A host that blanks as part of its scan ties at least one of the pin's two edges to its words.
void SpanRecorder::judge_pin() {
  constexpr Time memory = std::chrono::milliseconds(250);
  current_.pin_runs_free = true;
  for (PinEdge& edge : pin_edges_) {
    const auto time = std::exchange(edge.in_span, std::nullopt);
    const bool tied =
        !time || *time - current_.start <= current_.length() / 16 || current_.is_near_end(*time);
    if (!tied || current_.pin_changes > 2) edge.last_loose = current_.end;
    current_.pin_runs_free &= current_.end - edge.last_loose < memory;
  }
}

/// With the latch open, only a rest shows where a word ends. A 1 that walks rests at every clock.
bool SpanRecorder::is_passing(const WireTransfer& cause) {
  constexpr Time slowest_clock = std::chrono::microseconds(200);
  if (!std::exchange(opened_by_clock_, cause.passes_through())) return false;
  if (++open_clocks_ % (2 * word_clocks_) == 0) longest_rests_ = {Time(0), longest_rests_[0]};
  longest_rests_[0] = std::max(longest_rests_[0], current_.length());
  const Time rest =
      open_clocks_ < word_clocks_ ? Time::max() : std::max(longest_rests_[0], longest_rests_[1]);
  return current_.length() < std::min(rest / 8, slowest_clock);
}

const OutputSpan& SpanRecorder::cut(const WireTransfer& cause, std::span<const Cell> cells) {
  const Time time = cause.end;
  run_to(time);
  current_.next_word = std::clamp(cause.start, current_.start, time);
  current_.passing = is_passing(cause);
  judge_pin();
  std::swap(current_, finished_);
  current_.cells.assign(cells.begin(), cells.end());
  current_.start = current_.end = time;
  current_.lit = Time(0);
  current_.lit_before = finished_.lit_before + finished_.lit;
  current_.first_mark.reset();
  current_.pin_changes = 0;
  current_.last_mark = finished_.last_mark;
  current_.previous_mark = finished_.previous_mark;
  return finished_;
}

}  // namespace vfdproto
