// The decoding pipeline: edges are pushed in, and transfers and frames are called back.
#pragma once

#include "board/probed_board.hpp"
#include "bus/glitch_watch.hpp"
#include "bus/race_watch.hpp"
#include "decode/frame_stream.hpp"
#include "decode/lamp_channels.hpp"
#include "decode/legibility_watch.hpp"
#include "decode/timeline.hpp"

namespace vfdproto {

/// Any may be empty; work that nobody listens for is skipped.
struct DecodeListeners {
  FrameStream::FrameHandler on_frame;
  std::function<void(const Transfer&)> on_transfer;
  FrameStream::SnapshotHandler on_snapshot;
  std::function<void(std::span<const Edge>)> on_edges;
  ScanHandlers light;
  /// Each transfer before its chips take it. `dark` is the blanking pin's say.
  std::function<void(std::size_t bus, const WireTransfer&, bool dark)> on_wire;
  /// Each change of the chips' cells, however short-lived.
  std::function<void(Time, std::span<const Cell>)> on_cells;
};

/// What is known of edges that were made up from bytes.
enum class EdgeOrigin { capture, bytes, reversed_bytes };

class DecodeSession {
 public:
  /// Every role that the board needs has a pin. The edges have been through the options' filters.
  DecodeSession(ProbedBoard probed, DecodeOptions options, DecodeListeners listeners,
                Diagnostics& diagnostics, EdgeOrigin origin = EdgeOrigin::capture);
  // The timeline calls back into this object.
  DecodeSession(const DecodeSession&) = delete;
  DecodeSession& operator=(const DecodeSession&) = delete;

  /// Results for the first edges wait until each link has found its step.
  void push(std::span<const Edge> edges);
  void finish();
  /// True once a transfer has reached a chip, or a level a lamp.
  [[nodiscard]] bool has_decoded() const;

 private:
  struct BusDecoder {
    LinkReader* reader;
    Engine* engine;
    GlitchWatch glitches;
    RaceWatch races;
    const BlankSpec* blank;
    bool takes_commands;
    std::string name;
    ChannelMask latch;  ///< Zero if the link needs none.
    bool studied = false;
    const EventLog* log = nullptr;
    std::size_t next_event = 0;
    bool dark = false;
    bool latch_moved = false;
    bool decoded = false;
  };

  void study(std::span<const Edge> edges);
  void end_study();
  void start(Time time);
  void decode(std::span<const Edge> edges);
  void watch_latch(BusDecoder& bus, std::span<const Edge> edges) const;
  void report_still_latch(const BusDecoder& bus);
  void deliver_events();
  void deliver_transfer(BusDecoder& bus, const BusEvent& event);
  void deliver_blanking(BusDecoder& bus, const BusEvent& event);
  void deliver_reset(BusDecoder& bus);
  void deliver_lamp_channels();

  ProbedBoard probed_;
  const BoardModel& board_;
  DecodeOptions options_;
  DecodeListeners listeners_;
  Diagnostics& diagnostics_;
  Time from_;
  bool is_capture_;
  ChipSimulation simulation_;
  std::vector<BusDecoder> buses_;
  LampChannels lamp_channels_;
  FrameStream frames_;
  LegibilityWatch legibility_;
  std::unique_ptr<Timeline> timeline_;
  bool studying_ = true;
  Edges opening_;            ///< Held back while studying.
  std::optional<Time> now_;  ///< Of the latest edge.
  Time latest_{0};           ///< Of the latest event.
  Transfer listing_;
  Levels first_levels_;
};

}  // namespace vfdproto
