#pragma once

#include <map>

#include "board/probed_board.hpp"
#include "light/scan_light.hpp"
#include "vfdproto/lint.hpp"

namespace vfdproto {

/// Judges the light of each scan: digits that are uneven, and ghosts.
class LightWatch {
 public:
  explicit LightWatch(const ProbedBoard& probed);

  void add(const Scan& scan);
  void judge(LintReport& report) const;

 private:
  struct Instances {
    std::uint64_t count = 0;
    std::uint64_t in_a_row = 0;
    std::uint64_t most_in_a_row = 0;
    std::uint64_t last_scan = 0;
    Time first{0};
    Time worst_at{0};
    double worst = 0;
    std::string message;
  };

  /// True if it is the worst so far, and so needs its message.
  bool note(Instances& instances, double badness, Time time) const;
  [[nodiscard]] bool lasts(const Instances& instances) const;
  [[nodiscard]] std::string name_of(std::size_t lamp, ScanAxis axis) const;
  [[nodiscard]] std::string words_for(const Ghost& ghost, ScanAxis axis, double share) const;

  const Panel& panel_;
  bool blanking_unseen_;
  std::uint64_t scans_ = 0;
  Instances uneven_;
  std::map<GhostCause, Instances> ghosts_;
};

}  // namespace vfdproto
