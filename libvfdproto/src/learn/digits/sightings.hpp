// What a capture lit, before anyone knows which lamp is which.
#pragma once

#include "learn/replay.hpp"

namespace vfdproto {

/// A place where a lamp could be wired: a RAM bit, an output, or an output under a scanned grid.
struct LampSite {
  std::string grid;  ///< Empty for a static output.
  std::string line;  ///< Empty if there is no pin.
};

inline constexpr std::size_t no_site = SIZE_MAX;

struct Sighting {
  Time time{0};
  std::vector<bool> lit;  ///< For each site.
};

/// All that was lit, if the lines are active at one level.
struct Sightings {
  std::vector<LampSite> sites;  ///< Row by row, `columns` to a row.
  std::size_t columns = 0;
  bool active_low = false;
  double rarity = 0;  ///< The logarithm of how much rarer that level is than the other.
  std::vector<std::size_t> scan_order;  ///< The rows, if the host scans them.
  bool starts_on_the_right = false;     ///< As most modules with this chip do.
  bool has_free_layout = false;         ///< A digit need not begin with a row or a byte.
  std::vector<Sighting> pictures;
  std::vector<Sighting> at_times;
  std::vector<bool> driven;  ///< For each site: it was active at some time, even if blanked.
  bool is_hectic = false;    ///< The pictures change faster than anyone could read them.
  Names doubts;

  [[nodiscard]] std::size_t rows() const { return sites.size() / columns; }
  [[nodiscard]] bool host_scans() const { return !scan_order.empty(); }
  [[nodiscard]] bool changes(std::size_t site) const;
  [[nodiscard]] bool always_agree(std::size_t site, std::size_t other) const;
};

/// For active-high lines, then for active-low ones. Empty if nothing was shown. `times` are those
/// of any readings.
std::vector<Sightings> collect_sightings(const Replay& replay, const ProbedBoard& probed,
                                         const std::vector<Time>& times = {});

}  // namespace vfdproto
