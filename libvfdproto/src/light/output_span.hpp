#pragma once

#include <array>
#include "base/limits.hpp"
#include "chip/chip_state.hpp"

namespace vfdproto {

/// A stretch of time in which no latched output changes, and how the blanking pin lit it.
struct OutputSpan {
  /// A moment at which the display lit up, and all the lit time before it.
  struct Mark {
    Time time{0};
    Time lit_total{0};
  };

  std::vector<Cell> cells;
  Time start{0};
  Time end{0};
  Time lit{0};
  Time lit_before{0};  ///< From the capture's start to this span's.
  Time first_lit{0};   ///< These two hold only if `lit` is not zero.
  Time last_lit{0};
  Time next_word{0};     ///< When the word that ends it began to be shifted in.
  bool passing = false;  ///< It stood only while a word went through an open latch.
  std::size_t pin_changes = 0;
  bool pin_runs_free =
      false;  ///< The blanking pin keeps a time of its own, and not that of the words.

  std::optional<Mark> first_mark;     ///< In this span.
  std::optional<Mark> last_mark;      ///< In this span or before it.
  std::optional<Mark> previous_mark;  ///< The one before that.

  [[nodiscard]] Time length() const { return end - start; }
  /// True if `time` is just ahead of the next word, or within it.
  [[nodiscard]] bool is_near_end(Time time) const {
    return end - time <= std::min(2 * (end - next_word) + length() / 50, length() / 4);
  }
};

/// Cuts latch and blanking changes into spans.
class SpanRecorder {
 public:
  /// `word_clocks` is the length of the board's longest word.
  SpanRecorder(Time start, std::span<const Cell> cells, std::size_t word_clocks);

  void light(Time time, bool lit);
  /// Ends the current span and starts one with `cells`. The result is valid until the next call.
  const OutputSpan& cut(const WireTransfer& cause, std::span<const Cell> cells);

 private:
  void run_to(Time time);
  void judge_pin();
  bool is_passing(const WireTransfer& cause);

  OutputSpan current_;
  OutputSpan finished_;
  bool lit_ = true;
  struct PinEdge {
    std::optional<Time> in_span;
    Time last_loose = -limits::time;
  };
  std::array<PinEdge, 2> pin_edges_;  ///< To dark, and to lit.

  std::size_t word_clocks_;
  bool opened_by_clock_ = false;
  std::size_t open_clocks_ = 0;
  std::array<Time, 2>
      longest_rests_{};  ///< Between such clocks, in this stretch of them and the last.
};

}  // namespace vfdproto
