#include "decode/frame_stream.hpp"

#include "board/frame_builder.hpp"

namespace vfdproto {

void FrameStream::add(const Snapshot& snapshot) {
  if (snapshot.time <= from_) {
    before_window_ = snapshot;
    return;
  }
  open_window();
  pass_on(snapshot);
}

void FrameStream::finish(Time end) {
  if (end >= from_) open_window();
}

void FrameStream::open_window() {
  if (!before_window_) return;
  before_window_->time = from_;
  pass_on(*before_window_);
  before_window_.reset();
}

void FrameStream::pass_on(const Snapshot& snapshot) {
  if (on_snapshot_) on_snapshot_(snapshot);
  if (!on_frame_) return;
  Frame frame = frame_of(board_, snapshot);
  // A static board's bits can change with nothing to show for it. A scan is compared before this.
  previous_.time = frame.time;
  if (!scanned_ && frame == previous_) return;
  on_frame_(frame, snapshot);
  previous_ = std::move(frame);
}

}  // namespace vfdproto
