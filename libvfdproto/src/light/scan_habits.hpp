#pragma once

#include "light/turn.hpp"

namespace vfdproto {

/// How a host scans a panel: at first as the opening spans show it, and then as each scan does.
struct ScanHabits {
  ScanAxis axis = ScanAxis::digits;
  std::vector<ScanGroup> groups;
  std::vector<Time> turns;  ///< How long each group is usually selected; zero if it never is.
  Time usual_turn{0};
  bool one_at_a_time = true;
  bool has_several = false;  ///< More than one group takes a turn.
  /// The group that a scan starts with, if the host goes through them in panel order.
  std::optional<std::size_t> first_group;
  bool descending = false;

  /// Several grids at once, for a moment, on a board that lights one at a time.
  [[nodiscard]] bool is_overlap(const GroupSet& selected, Time length) const;
  /// Far shorter than these grids' own usual turn, however short that is.
  [[nodiscard]] bool is_brief(const GroupSet& selected, Time length) const;
};

ScanHabits study_scan(const Panel& panel, std::span<const OutputSpan> spans);

void find_selected(const std::vector<ScanGroup>& groups, const OutputSpan& span,
                   GroupSet& selected);

/// Longer than this with nothing changing, and a scan of unknown period has stopped.
inline constexpr Time longest_turn = std::chrono::milliseconds(50);

}  // namespace vfdproto
