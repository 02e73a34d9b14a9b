// Which chip a capture is of, and which channel is which pin, from the waveforms alone.
#pragma once

#include "board/board_model.hpp"
#include "capture/filters.hpp"
#include "io/output.hpp"
#include "vfdproto/identify.hpp"

namespace vfdproto {

struct RankedChip {
  Names chips;  ///< A cascade, nearest the controller first.
  BusPins pins;
  double score = 0;
  std::string reason;
  std::size_t faults = 0;  ///< Transfers that are no valid command of this chip.
  Time glitch{0};          ///< It fits only once pulses shorter than this are dropped.
  int preference = 0;      ///< Orders a tie; lower is the plainer explanation.
  bool takes_commands = false;
  bool is_uncommon = false;
};

struct ChipRanking {
  std::vector<RankedChip> candidates;  ///< Best first; empty for no match.
  std::size_t tied = 0;  ///< How many the capture cannot tell from the first, it included.
  bool sure = false;     ///< Of the pins, and that the chip is one of the tied.
};

/// Looks at a bounded part of the capture. With a `board`, which has one bus, only its pins are
/// sought. Candidates must agree with `known` pins.
ChipRanking identify(Lookahead& capture, const BoardPtr& board = nullptr,
                     const BusPins& known = {});

/// "--chip tm1637 --pins clk=D2,data=D5", quoted for a shell.
std::string flags_for(const RankedChip& candidate, const CaptureInfo& info);
std::string tied_chips(const ChipRanking& result);
/// A name that finds this channel again.
std::string channel_reference(const CaptureInfo& info, const Pin& pin);
/// With names in place of channel numbers. `path` is for the command line.
Identification named(const ChipRanking& ranking, const CaptureInfo& info, const std::string& path);
void write_identification(Output& out, const Identification& result, bool as_json);

}  // namespace vfdproto
