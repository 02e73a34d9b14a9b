// Rebuilds a multiplexed picture as the eye sees it.
//
// A visit is the time a grid stays selected. It shows the span that was lit longest, which drops
// what stood between two latches or behind the blanking pin. A scan ends when a grid comes round
// again, and a grid that had no visit in it is dark.
#pragma once

#include <functional>

#include "light/scan_habits.hpp"

namespace vfdproto {

struct Scan {
  Time time;  ///< When its last grid was latched.
  const Picture& picture;
  double duty;
  std::optional<Time> period;
};

struct ScanHandlers {
  std::function<void(const Scan&)> on_scan;
  std::function<void(const OutputSpan&, const GroupSet& selected)> on_span;  ///< May be empty.
};

class ScanRebuilder {
 public:
  ScanRebuilder(const Panel& panel, ScanHandlers handlers);

  void add(const OutputSpan& span);
  /// `torn` says that the last span may stand between the latches of two buses.
  void finish(bool torn);

 private:
  enum class Seen : std::uint8_t { no, unlit, lit };
  struct Visit {
    GroupSet groups;
    OutputSpan whole;  ///< Its cells are those of its best span.
    Time best_lit{0};
    Time best_length{0};
  };

  void start();
  void take(const OutputSpan& span);
  void extend_visit(const OutputSpan& span);
  void close_visit(bool trusted = false);
  [[nodiscard]] bool starts_scan(const GroupSet& groups) const;
  [[nodiscard]] bool scan_is_complete() const;
  void close_scan(std::optional<Time> next_start);
  [[nodiscard]] double scan_duty() const;
  void show_still(const OutputSpan& span, Time time);
  [[nodiscard]] Time stall() const;

  const Panel& panel_;
  ScanHandlers handlers_;
  std::vector<OutputSpan> first_spans_;
  std::size_t study_spans_;
  bool started_ = false;
  ScanHabits habits_;
  std::vector<std::size_t> static_lamps_;

  GroupSet selected_;
  Visit visit_;
  std::optional<Time> last_visit_end_;

  std::vector<Seen> seen_, seen_before_;
  std::vector<Time> last_lit_;
  std::optional<std::size_t> opening_group_;  ///< Set while a scan is under way.
  OutputSpan scan_;                           ///< Its times and marks; no cells.
  Time last_latch_{0};
  std::optional<Time> period_;
  bool aligned_ = false;
  bool shown_ = false;
  Picture next_, picture_;
};

}  // namespace vfdproto
