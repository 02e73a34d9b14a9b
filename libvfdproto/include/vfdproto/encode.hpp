#pragma once

#include <iosfwd>
#include <optional>
#include <span>
#include <vector>

#include "vfdproto/board.hpp"
#include "vfdproto/error.hpp"
#include "vfdproto/frame.hpp"
#include "vfdproto/units.hpp"

namespace vfdproto {

enum class Alignment { left, center, right };

/// The forms of `vfdtool encode -f`. Later releases may add more at the end.
enum class EncodeFormat { bits, hex, json, c, csv, vcd, sr };

/// How to drive the bus. Set members by name: later releases add more at the end.
struct EncodeOptions {
  Alignment align = Alignment::left;
  bool minimal = false;            ///< Send only what changed since the frame before.
  std::optional<Frequency> clock;  ///< If empty, a rate well inside the chip's limit.
  bool force = false;              ///< Allow a clock beyond the chip's limit.
  Time interval = std::chrono::milliseconds(20);  ///< Between frames that have no time.
  std::optional<Frequency> refresh;  ///< Scans a second, when the host multiplexes; 100 if empty.
  std::optional<Time> blanking;      ///< Dark time between the digits of a scan.
  std::optional<Time> duration;      ///< Least length of the waveform.
  WarningHandler on_warning;
};

/// The transfers that show `frames` in turn. Throws Error if the board cannot show one.
std::vector<Transfer> encode(const Board& board, std::span<const Frame> frames,
                             const EncodeOptions& options = {});
/// The same, written to `out` as text or as a waveform.
void encode(const Board& board, std::span<const Frame> frames, EncodeFormat format,
            std::ostream& out, const EncodeOptions& options = {});

}  // namespace vfdproto
