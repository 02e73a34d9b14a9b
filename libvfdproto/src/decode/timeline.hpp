// Decides when a change of state becomes a frame.
#pragma once

#include "board/snapshot.hpp"
#include "light/scan_rebuilder.hpp"
#include "vfdproto/decode.hpp"

namespace vfdproto {

/// Receives the board's events in time order.
class Timeline {
 public:
  virtual ~Timeline() = default;

  /// Called before a transfer is applied, and after it.
  virtual void before(const WireTransfer& /*transfer*/, bool /*takes_commands*/) {}
  virtual void after(const WireTransfer& transfer, bool takes_commands, bool changed) = 0;
  /// The same after a change of the channels that lamps are wired to.
  virtual void after_channels(const WireTransfer& change) = 0;
  /// The chip keeps the host waiting this long after the transfer in hand.
  virtual void allow_wait(Time /*busy*/) {}
  virtual void light(Time time, bool lit) = 0;
  /// All events up to `now` are in. A transfer to a RAM chip may be under way since `busy_since`.
  virtual void advance(Time /*now*/, Time /*busy_since*/) {}
  virtual void finish(Time end) = 0;
};

struct TimelineSetup {
  const BoardModel& board;
  ChipSimulation& simulation;
  const DecodeOptions& options;
  bool sees_blanking;
  std::function<void(const Snapshot&)> on_snapshot;
};

/// For chips that hold their picture, or scan it by themselves.
std::unique_ptr<Timeline> make_static_timeline(TimelineSetup setup);
/// For a panel that the host multiplexes.
std::unique_ptr<Timeline> make_scan_timeline(TimelineSetup setup, Time start,
                                             ScanHandlers observers);

}  // namespace vfdproto
