#pragma once

#include <functional>

#include "board/snapshot.hpp"
#include "decode/decode_job.hpp"

namespace vfdproto {

/// A decoded frame that differs from the one before in what a golden looks at.
struct SiftedFrame {
  Frame frame;
  Picture lamps;
  Time end{0};
  bool is_torn =
      false;  ///< One scan, with part of the picture before it and part of the one after.
  bool is_brief = false;  ///< It lasted less than the user asked for.

  [[nodiscard]] bool may_be_passed_over() const { return is_torn || is_brief; }
};

/// Holds each frame back until the next shows how long it lasted.
class FrameSifter {
 public:
  FrameSifter(const BoardModel& board, Names fields, Time hold,
              std::function<void(const SiftedFrame&)> on_frame)
      : panel_(board.panel),
        fields_(std::move(fields)),
        hold_(hold),
        on_frame_(std::move(on_frame)) {}

  void add(const Frame& frame, const Snapshot& shown);
  void finish(Time end);
  /// Some frame was off, and none was on.
  [[nodiscard]] bool was_never_on() const { return was_off_ && !was_on_; }

 private:
  [[nodiscard]] bool is_mixture(const Snapshot& after) const;

  const Panel& panel_;
  Names fields_;
  Time hold_;
  std::function<void(const SiftedFrame&)> on_frame_;
  std::optional<SiftedFrame> held_;
  Frame held_fields_;
  Picture before_;
  bool was_on_ = false;
  bool was_off_ = false;
};

/// Decodes the whole job into `sifter`.
void sift(DecodeJob& job, FrameSifter& sifter);

}  // namespace vfdproto
