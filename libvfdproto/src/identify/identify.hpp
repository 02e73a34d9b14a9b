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
  Time sample_delay{0};            ///< Its data comes late, by this much at most.
  bool acts_like_display = false;  ///< By its traffic alone, whether or not any text reads.
};

struct ChipRanking {
  std::vector<RankedChip> candidates;  ///< Best first; empty for no match.
  std::size_t tied = 0;  ///< How many the capture cannot tell from the first, it included.
  bool sure = false;     ///< Of the pins, and that the chip is one of the tied.
  /// Rarer chips and weaker fits, which only a panel that reads could vouch for. Best first.
  std::vector<RankedChip> long_shots;
};

/// Looks at a bounded part of the capture. With a `board`, which has one bus, only its pins are
/// sought. Candidates must agree with `known` pins.
ChipRanking identify(Lookahead& capture, const BoardPtr& board = nullptr,
                     const BusPins& known = {});

/// The same for edges in hand.
ChipRanking rank_chips(std::span<const Edge> edges, std::size_t channels, const BusPins& known = {},
                       const BoardPtr& board = nullptr);

/// So much of a capture's start is read at a time: a short look first, so that a pipe gets its
/// answer soon.
struct LookLength {
  std::size_t edges;
  Time time = Time::max();
};
inline constexpr LookLength short_look{40'000, std::chrono::seconds(3)}, long_look{400'000};
std::span<const Edge> look_at(Lookahead& capture, LookLength length);

/// A built-in chip by itself. It is made once, and kept.
const BoardPtr& catalog_board(const std::string& name);

/// True if the two make one bus, whatever else is probed.
bool same_lines(const BusPins& a, const BusPins& b);

/// "--chip tm1637 --pins clk=D2,data=D5", quoted for a shell.
std::string flags_for(const RankedChip& candidate, const CaptureInfo& info);
/// The same from " --pins" on, and from after that on.
std::string pin_flags_for(const RankedChip& candidate, const CaptureInfo& info);
std::string filter_flags_for(const RankedChip& candidate);
std::string tied_chips(const ChipRanking& result);
/// With names in place of channel numbers. `path` is for the command line.
Identification named(const ChipRanking& ranking, const CaptureInfo& info, const std::string& path);
void write_identification(Output& out, const Identification& result, bool as_json);

}  // namespace vfdproto
