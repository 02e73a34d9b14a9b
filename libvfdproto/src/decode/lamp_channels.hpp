// The channels of a capture that lamps are wired to, with no chip in between.
#pragma once

#include <span>

#include "capture/edge.hpp"
#include "chip/chip_state.hpp"

namespace vfdproto {

class LampChannels {
 public:
  /// `cells` has one for each of `channels`.
  LampChannels(std::vector<std::size_t> channels, std::span<Cell> cells);

  /// Finds the changes among `edges`. They replace those of the call before.
  void feed(std::span<const Edge> edges);
  /// Of the first change that has not been applied; Time::max() if there is none.
  [[nodiscard]] Time next_time() const {
    return next_ < changes_.size() ? changes_[next_].time : Time::max();
  }
  void apply_next();
  [[nodiscard]] bool has_levels() const { return has_levels_; }

 private:
  std::vector<std::size_t> channels_;
  std::span<Cell> cells_;
  ChannelMask mask_ = 0;
  Levels levels_;
  Edges changes_;
  std::size_t next_ = 0;
  bool has_levels_ = false;
};

}  // namespace vfdproto
