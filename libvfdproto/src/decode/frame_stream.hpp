#pragma once

#include <functional>

#include "board/snapshot.hpp"

namespace vfdproto {

/// Passes on the snapshots from a given time on, and names them if anyone wants frames.
class FrameStream {
 public:
  using SnapshotHandler = std::function<void(const Snapshot&)>;
  using FrameHandler = std::function<void(const Frame&, const Snapshot&)>;

  /// Either handler may be empty.
  FrameStream(const BoardModel& board, Time from, SnapshotHandler on_snapshot,
              FrameHandler on_frame)
      : board_(board),
        from_(from),
        scanned_(board.panel.is_multiplexed()),
        on_snapshot_(std::move(on_snapshot)),
        on_frame_(std::move(on_frame)) {}

  void add(const Snapshot& snapshot);
  void finish(Time end);

 private:
  void open_window();
  void pass_on(const Snapshot& snapshot);

  const BoardModel& board_;
  Time from_;
  bool scanned_;
  SnapshotHandler on_snapshot_;
  FrameHandler on_frame_;
  std::optional<Snapshot> before_window_;
  Frame previous_;
};

}  // namespace vfdproto
