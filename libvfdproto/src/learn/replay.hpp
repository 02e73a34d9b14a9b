// A capture that can be decoded again and again, under one board after another.
#pragma once

#include "capture/filters.hpp"
#include "decode/decode_session.hpp"

namespace vfdproto {

struct Replay {
  const CaptureInfo& info;
  ChannelMask moving = 0;  ///< The channels that change.
  bool is_whole = true;    ///< Otherwise it is only the capture's start.
  std::function<void(const ProbedBoard&, const DecodeListeners&)> play;
};

/// Nobody hears its warnings. `edges` must outlive it.
Replay replay_of(const CaptureInfo& info, std::span<const Edge> edges,
                 const DecodeOptions& options);

/// The same chips on the same pins, under another panel.
ProbedBoard with_panel(const ProbedBoard& probed, Panel panel);

/// What a capture showed for long enough to be meant, and what it showed at given times.
struct Showings {
  std::vector<Snapshot> lasting;  ///< Up to a bounded number. Each differs from the one before.
  std::vector<Snapshot> at_times;
  Time usual_length{0};
};

/// Throws if nothing was on show yet at one of the `times`.
Showings showings_of(const Replay& replay, const ProbedBoard& probed,
                     const std::vector<Time>& times = {});

}  // namespace vfdproto
