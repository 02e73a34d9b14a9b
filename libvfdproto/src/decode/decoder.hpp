// The decoding pipeline: edges, transfers, chip state, frames, a batch at a time.
#pragma once

#include "board/probed_board.hpp"
#include "capture/filters.hpp"
#include "decode/frame_stream.hpp"
#include "light/scan_rebuilder.hpp"
#include "vfdproto/decode.hpp"

namespace vfdproto {

/// Any may be empty; work that nobody listens for is skipped.
struct DecodeListeners {
  FrameStream::FrameHandler on_frame;
  std::function<void(const Transfer&)> on_transfer;
  FrameStream::SnapshotHandler on_snapshot;
  std::function<void(std::span<const Edge>)> on_edges;
  decltype(ScanHandlers::on_span) on_span;
  /// Each change of the chips' cells, however short-lived.
  std::function<void(Time, std::span<const Cell>)> on_cells;
};

/// A capture that is ready to decode, once.
struct DecodeJob {
  std::unique_ptr<Lookahead> capture;
  ProbedBoard probed;
  DecodeOptions options;
  Diagnostics* diagnostics = nullptr;

  [[nodiscard]] const BoardModel& board() const { return *probed.board; }
  [[nodiscard]] const CaptureInfo& info() const { return capture->info(); }
};

/// `board` may be null.
ReadOptions read_options_for(const BoardModel* board, const DecodeOptions& options,
                             Diagnostics& diagnostics);
/// Applies the options that act on edges.
std::unique_ptr<Lookahead> filtered(EdgeSourcePtr source, const DecodeOptions& options);

void run_decode(DecodeJob& job, const DecodeListeners& listeners);

}  // namespace vfdproto
