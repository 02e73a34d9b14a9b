#pragma once

#include "bus/link.hpp"

namespace vfdproto {

/// Notices pulses that are far shorter than a line's usual ones, and suggests --glitch.
class GlitchWatch {
 public:
  /// Pulses before `from` do not count.
  GlitchWatch(const LinkTraits& link, const BusPins& pins, Time from);
  void feed(std::span<const Edge> edges);
  void report(Diagnostics& diagnostics) const;

 private:
  struct Line {
    Role role;
    ChannelMask mask;
    std::uint64_t changes = 0;
    std::uint64_t short_pulses = 0;
    std::optional<Time> first_short;
  };
  /// Returns the least time from one change to the next.
  Time count_changes(std::span<const Edge> edges);
  void look_for_pulses(std::span<const Edge> edges);
  void look_back(const Edge& edge, ChannelMask changed);

  std::array<Line, 3> lines_;
  Time from_;
  /// The latest edges that came in quick succession, and what changed at each.
  std::vector<std::pair<Time, ChannelMask>> cluster_;
  std::optional<Edge> last_;
  ChannelMask last_changed_ = 0;
};

}  // namespace vfdproto
