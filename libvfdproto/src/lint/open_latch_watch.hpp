#pragma once

#include "board/probed_board.hpp"
#include "vfdproto/lint.hpp"

namespace vfdproto {

/// Notices whole words that are shifted through an open latch while the display is lit, so that
/// every bit sweeps over the outputs.
class OpenLatchWatch {
 public:
  explicit OpenLatchWatch(const ProbedBoard& probed) : probed_(probed), runs_(probed.pins.size()) {}

  void add(std::size_t bus, const WireTransfer& transfer, bool dark);
  void judge(LintReport& report) const;

 private:
  /// Clocks through the open latch, with no rest between them.
  struct Run {
    std::size_t clocks = 0;
    Time first{0};
    Time last{0};
  };

  void close(std::size_t bus);

  const ProbedBoard& probed_;
  std::vector<Run> runs_;
  Finding finding_{"open-latch"};
};

}  // namespace vfdproto
