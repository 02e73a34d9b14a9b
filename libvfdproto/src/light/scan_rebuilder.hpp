// Cuts the outputs of a multiplexed board into turns, and the turns into scans. A scan ends when a
// grid comes round again, and a grid that had no turn in it is dark.
#pragma once

#include <functional>

#include "light/scan_light.hpp"

namespace vfdproto {

/// Either may be empty.
struct ScanHandlers {
  std::function<void(const Scan&)> on_scan;
  std::function<void(const OutputSpan&, const GroupSet& selected)> on_span;
};

class ScanRebuilder {
 public:
  ScanRebuilder(const Panel& panel, ScanHandlers handlers);
  // Its light refers to its habits.
  ScanRebuilder(const ScanRebuilder&) = delete;
  ScanRebuilder& operator=(const ScanRebuilder&) = delete;

  void add(const OutputSpan& span);
  /// `torn` says that the last span may stand between the latches of two buses.
  void finish(bool torn);

 private:
  void start();
  void take(const OutputSpan& span);
  void take_stall(const OutputSpan& span);
  [[nodiscard]] bool goes_on(const OutputSpan& span) const;
  /// `next` is the span that follows it, if there is one.
  void close_turn(const OutputSpan* next, bool trusted = false);
  bool is_brief();
  [[nodiscard]] bool starts_scan(const GroupSet& groups) const;
  void close_scan(std::optional<Time> next_start);
  [[nodiscard]] double scan_duty() const;
  void show_still(const OutputSpan& span, Time time);
  [[nodiscard]] Time stall() const;

  const Panel& panel_;
  ScanHandlers handlers_;
  std::vector<OutputSpan> first_spans_;
  std::size_t study_spans_;
  ScanHabits habits_;
  std::unique_ptr<ScanLight> light_;  ///< Null while studying.

  GroupSet selected_;
  Turn turn_;
  std::size_t group_before_ = 0;
  std::vector<Cell> cells_before_;
  std::optional<Time> last_selected_;
  Time last_full_turn_{0};

  std::optional<std::size_t> opening_group_;  ///< Set while a scan is under way.
  OutputSpan span_;                           ///< That scan's times and marks; no cells.
  Scan scan_;
  bool aligned_ = false;
  bool shown_ = false;
};

}  // namespace vfdproto
