#include "light/output_span.hpp"

namespace vfdproto {

SpanRecorder::SpanRecorder(Time start, std::span<const Cell> cells)
    : current_{{cells.begin(), cells.end()}, start, start} {}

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
  lit_ = lit;
}

const OutputSpan& SpanRecorder::cut(Time time, std::span<const Cell> cells) {
  run_to(time);
  std::swap(current_, finished_);
  current_.cells.assign(cells.begin(), cells.end());
  current_.start = current_.end = time;
  current_.lit = Time(0);
  current_.lit_before = finished_.lit_before + finished_.lit;
  current_.first_mark.reset();
  current_.last_mark = finished_.last_mark;
  current_.previous_mark = finished_.previous_mark;
  return finished_;
}

}  // namespace vfdproto
