/// Which chip a capture is of, and which channel is which pin, from the waveforms alone.
#pragma once

#include "vfdproto/decode.hpp"

namespace vfdproto {

struct Candidate {
  Names chips;  ///< A cascade, nearest the controller first.
  /// Each role, with its channel's name.
  std::vector<std::pair<std::string, std::string>> pins;
  DecodeOptions options;  ///< What to decode it with.
  double score = 0;       ///< From 0 to 1.
  std::string reason;
  std::string flags;    ///< "--chip tm1637 --pins clk=D2,data=D5", quoted for a shell.
  std::string command;  ///< The whole command line that decodes it.
};

struct Identification {
  std::vector<Candidate> candidates;  ///< Best first; empty for no match.
  std::size_t tied = 0;  ///< How many the capture cannot tell from the first, it included.
  bool sure = false;     ///< Of the pins, and that the chip is one of the tied.
};

/// Looks at a bounded part of the capture. With a board in `setup`, only its pins are sought.
Identification identify(const Source& capture, const DecodeSetup& setup = {});

void write_report(std::ostream& out, const Identification& result, ReportFormat format);

}  // namespace vfdproto
