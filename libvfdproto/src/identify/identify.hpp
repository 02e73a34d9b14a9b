// Which chip a capture is of, and which channel is which pin, from the waveforms alone.
#pragma once

#include "board/board_model.hpp"
#include "capture/filters.hpp"
#include "io/output.hpp"

namespace vfdproto {

struct Candidate {
  Names chips;  ///< A cascade, nearest the controller first.
  BusPins pins;
  double score = 0;
  std::string reason;
  std::size_t faults = 0;  ///< Transfers that are no valid command of this chip.
  Time glitch{0};          ///< It fits only once pulses shorter than this are dropped.
  int preference = 0;      ///< Orders a tie; lower is the plainer explanation.
  bool takes_commands = false;
};

struct Identification {
  std::vector<Candidate> candidates;  ///< Best first; empty for no match.
  std::size_t tied = 0;  ///< How many the capture cannot tell from the first, it included.
  bool sure = false;     ///< Of the pins, and that the chip is one of the tied.
};

/// Looks at a bounded part of the capture. With a `board`, which has one bus, only its pins are
/// sought. Candidates must agree with `known` pins.
Identification identify(Lookahead& capture, const BoardPtr& board = nullptr,
                        const BusPins& known = {});

/// "--chip tm1637 --pins clk=D2,data=D5", quoted for a shell.
std::string flags_for(const Candidate& candidate, const CaptureInfo& info);
std::string tied_chips(const Identification& result);
/// A name that finds this channel again.
std::string channel_reference(const CaptureInfo& info, const Pin& pin);
void write_identification(Output& out, const Identification& result, const CaptureInfo& info,
                          const std::string& path, bool as_json);

}  // namespace vfdproto
