// One search for the chip, its pins and its panel, judged by whether the result reads. "None of
// these" is a candidate too, and wins unless the text reads or the traffic is what a display's is.
#pragma once

#include "identify/identify.hpp"
#include "learn/found_panel.hpp"
#include "learn/replay.hpp"

namespace vfdproto {

struct FoundDisplay {
  RankedChip bus;                   ///< It has no chips if the lamps are on channels.
  ProbedBoard probed;               ///< The chips alone, on their pins.
  std::optional<FoundPanel> panel;  ///< Empty if nothing reads.
  Names doubts;                     ///< About the chip and its pins.
  std::vector<RankedChip> other_buses;

  [[nodiscard]] bool reads() const { return panel && panel->reads; }
};

struct SearchRequest {
  BusPins known;  ///< Pins that the user named.
  ChipOptions chip_options;
  DecodeOptions options;
  bool is_live = false;  ///< Then a longer look means a longer wait.
};

struct SearchResult {
  ChipRanking ranking;
  std::optional<FoundDisplay> display;
};

/// Looks at a bounded part of the capture.
SearchResult search_for_display(Lookahead& capture, const SearchRequest& request);

}  // namespace vfdproto
