// Sources made from other sources.
#pragma once

#include "capture/edge.hpp"
#include "capture/edge_spool.hpp"

namespace vfdproto {

/// The channels of all `parts`, side by side. File and sample rate come from the first.
EdgeSourcePtr merged(std::vector<EdgeSourcePtr> parts);
/// Only the stretch from `from` to `to`, starting with the levels that hold at `from`.
EdgeSourcePtr clipped(EdgeSourcePtr source, std::optional<Time> from, std::optional<Time> to);
/// Without pulses shorter than `width`.
EdgeSourcePtr deglitched(EdgeSourcePtr source, Time width);
Edges deglitched(std::span<const Edge> edges, Time width);
/// Noise is mostly shorter than this, and display buses mostly slower.
inline constexpr Time usual_glitch{200};

/// A whole capture, set aside for work that must read it more than once.
class Recording {
 public:
  explicit Recording(EdgeSource& source);
  /// One replay at a time; it must not outlive the recording.
  EdgeSourcePtr replay();
  [[nodiscard]] Time end() const { return end_; }
  /// The channels that change.
  [[nodiscard]] ChannelMask moving() const { return ever_high_ & ~always_high_; }

 private:
  CaptureInfo info_;
  EdgeSpool edges_;
  Time end_{0};
  ChannelMask ever_high_ = 0;
  ChannelMask always_high_ = ~ChannelMask{0};
};

/// Lets the start of a capture be studied before it is read, even from a pipe.
class Lookahead final : public EdgeSource {
 public:
  explicit Lookahead(EdgeSourcePtr source)
      : EdgeSource(source->info()), source_(std::move(source)) {}

  /// Edge number `index`, counting only changes and the capture's end; null past that end.
  const Edge* peek(std::size_t index);
  [[nodiscard]] const Edges& seen() const { return seen_; }
  bool read(Edges& batch) override;

 private:
  EdgeSourcePtr source_;
  Edges seen_;
  Edges scratch_;
  std::optional<Edge> reached_;  ///< The latest edge, if it changed nothing.
  std::size_t replayed_ = 0;
};

}  // namespace vfdproto
