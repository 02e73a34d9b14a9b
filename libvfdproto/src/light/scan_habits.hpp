#pragma once

#include "light/output_span.hpp"
#include "panel/panel.hpp"

namespace vfdproto {

/// How a host scans a panel, as the first spans of a capture show it.
struct ScanHabits {
  std::vector<ScanGroup> groups;
  Time usual_visit{0};
  /// The group that a scan starts with, if the host goes through them in panel order.
  std::optional<std::size_t> first_group;
  bool descending = false;
};

ScanHabits study_scan(const Panel& panel, std::span<const OutputSpan> spans);

using GroupSet = std::vector<std::size_t>;
void find_selected(const std::vector<ScanGroup>& groups, std::span<const Cell> cells,
                   GroupSet& selected);

/// Longer than this with nothing changing, and a scan of unknown period has stopped.
inline constexpr Time longest_visit = std::chrono::milliseconds(50);
/// A visit this many times shorter than usual is an accident of latching, and too dim to see.
inline constexpr int ghost_ratio = 10;

}  // namespace vfdproto
