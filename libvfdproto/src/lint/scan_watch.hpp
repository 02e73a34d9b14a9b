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
  std::map<std::size_t, Time> visited_;
  GroupSet selected_, last_lit_;
  Time lit_until_{0};
};

}  // namespace vfdproto
