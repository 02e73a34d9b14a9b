// Runs a capture file through a DecodeSession.
#pragma once

#include "capture/filters.hpp"
#include "decode/decode_session.hpp"

namespace vfdproto {

/// A capture that is ready to decode, once.
struct DecodeJob {
  std::unique_ptr<Lookahead> capture;
  ProbedBoard probed;
  DecodeOptions options;
  Diagnostics* diagnostics = nullptr;
  std::optional<Guess> guess = {};
  Names pin_doubts = {};  ///< Those of the guess that are about the chip and its pins.

  [[nodiscard]] const BoardModel& board() const { return *probed.board; }
  [[nodiscard]] const CaptureInfo& info() const { return capture->info(); }
};

/// `board` may be null.
ReadOptions read_options_for(const BoardModel* board, const DecodeOptions& options,
                             Diagnostics& diagnostics);
/// Applies the options that act on edges.
std::unique_ptr<Lookahead> filtered(EdgeSourcePtr source, const DecodeOptions& options);

/// False if no transfer reached a chip.
bool run_decode(DecodeJob& job, const DecodeListeners& listeners);

/// match_pins(), after a look at the capture: a latch line that a chip pulses by itself, at the
/// last clock of each word, does not mean that the host drives it.
ProbedBoard probe_board(const BoardPtr& board, Lookahead& capture, const PinNames& pins);

}  // namespace vfdproto
