// What a capture lit, before anyone knows which lamp is which.
#pragma once

#include "decode/decode_job.hpp"

namespace vfdproto {

/// A place where a lamp could be wired: a RAM bit, an output, or an output under a scanned grid.
struct LampSite {
  std::string grid;  ///< Empty for a static output.
  std::string line;
};

struct Sighting {
  Time time{0};
  std::vector<bool> high;  ///< For each spot.
};

struct Sightings {
  /// Row by row, `columns` to a row; a spot with no `line` has no pin.
  std::vector<LampSite> spots;
  std::size_t columns = 0;
  bool host_scans = false;
  std::vector<Sighting> changes;  ///< Up to a bounded number.
  std::vector<Sighting> at_times;
  Names doubts;

  [[nodiscard]] std::size_t rows() const { return spots.size() / columns; }
};

/// Decodes the job's capture, twice if the host multiplexes. `times` are those of the readings.
Sightings collect_sightings(DecodeJob& job, const std::vector<Time>& times);

}  // namespace vfdproto
