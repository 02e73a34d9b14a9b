#pragma once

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
  std::optional<Mark> first_mark;     ///< In this span.
  std::optional<Mark> last_mark;      ///< In this span or before it.
  std::optional<Mark> previous_mark;  ///< The one before that.

  [[nodiscard]] Time length() const { return end - start; }
};

/// Cuts latch and blanking changes into spans.
class SpanRecorder {
 public:
  SpanRecorder(Time start, std::span<const Cell> cells);

  void light(Time time, bool lit);
  /// Ends the current span and starts one with `cells`. The result is valid until the next call.
  const OutputSpan& cut(Time time, std::span<const Cell> cells);

 private:
  void run_to(Time time);

  OutputSpan current_;
  OutputSpan finished_;
  bool lit_ = true;
};

}  // namespace vfdproto
