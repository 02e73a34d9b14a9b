#pragma once

#include <map>

#include "lint/lint.hpp"

namespace vfdproto {

/// Every instance of one interval that has a minimum.
///
/// A sampled interval is off by up to one sample period either way, and that period may be known
/// only at the end. So short instances are kept by length, and judged then.
class IntervalTally {
 public:
  IntervalTally() = default;
  IntervalTally(std::string code, std::string what, Minimum minimum)
      : code_(std::move(code)), what_(std::move(what)), minimum_(minimum) {}

  void add(Time length, Time at) {
    if (length < shortest_) {
      shortest_ = length;
      shortest_at_ = at;
    }
    if (length < minimum_.time) add_short(length, at);
  }

  [[nodiscard]] bool surely_fails(Time resolution) const {
    return shortest_ <= minimum_.time - resolution;
  }
  /// Adds a margin, and a finding or a note if any instance is short. `proven` says that a longer
  /// span has shown some of them to be, whatever the resolution.
  void judge(Time resolution, bool proven, LintReport& report) const;

 private:
  struct Instances {
    std::uint64_t count = 0;
    Time first{0};
  };
  void add_short(Time length, Time at);

  std::string code_;
  std::string what_;
  Minimum minimum_;
  Time shortest_ = Time::max();
  Time shortest_at_{0};
  std::map<Time, Instances> short_ones_;
};

}  // namespace vfdproto
