// Where things are in a Logic 1.x .logicdata file. The vendor publishes no layout: this one was
// worked out from public samples, so every constant is checked and an unknown variant is refused.
#pragma once

#include <array>

#include "io/input.hpp"
#include "os/file.hpp"

namespace vfdproto {

/// Part of the file: `count` items from `offset` on.
struct StoredArray {
  std::uint64_t offset = 0;
  std::uint64_t count = 0;
};

struct LogicdataChannel {
  /// Runs of one level are kept in four arrays, of 1, 2, 4 and 8 bytes an item.
  static constexpr std::size_t run_kinds = 4;
  static constexpr std::size_t index_item_bytes = 32;

  std::uint64_t number = 0;
  std::string name;
  std::uint64_t last_change = 0;
  bool ends_high = false;
  std::array<StoredArray, run_kinds> runs;
  StoredArray index;  ///< Says which array each stretch of runs comes from.
};

/// Places in time are sample numbers.
struct LogicdataIndex {
  std::uint64_t sample_rate = 0;
  std::uint64_t start = 0;
  std::uint64_t trigger = 0;
  std::uint64_t samples = 0;
  std::vector<LogicdataChannel> channels;
};

inline constexpr std::string_view logicdata_remedy =
    "the file is damaged or of a kind not yet seen; export CSV or VCD from Logic 1.x";

/// Walks the whole file, so one that is cut short is refused before any of it is decoded.
LogicdataIndex read_logicdata_index(const File& file, const std::string& name);

}  // namespace vfdproto
