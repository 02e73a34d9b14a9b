#pragma once

#include "lint/interval_tally.hpp"

namespace vfdproto {

/// Measures a multiplexed scan: its rate, the dark time between grids, and grids that overlap.
class ScanWatch {
 public:
  explicit ScanWatch(const ProbedBoard& probed);

  void add(const OutputSpan& span, const GroupSet& selected);
  void judge(Time resolution, LintReport& report) const;

 private:
  /// Instances of a length that should have been shorter.
  struct Overruns {
    std::uint64_t count = 0;
    Time first{0};
    Time worst{0};
    Time worst_at{0};
    void add(Time length, Time at);
  };
  void visit(std::size_t group, Time time);

  IntervalTally blanking_;
  bool blanking_unseen_ = false;
  Overruns slow_scans_, overlaps_;
  Time longest_scan_{0};
  Time round_start_{0};
  Time last_visit_{0};
  Time longest_step_{0};  ///< Between two grids, in this scan.
  Time dark_{0};          ///< The longest with no grid selected, in this scan.
  bool paused_ = false;   ///< The scan before this one had a pause in it.
  Overruns unfinished_;   ///< A round that is slow before it is even complete.
  std::map<std::size_t, Time> visited_;
  GroupSet selected_, last_lit_;
  Time lit_until_{0};
};

}  // namespace vfdproto
