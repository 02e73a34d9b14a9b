#pragma once

#include <iosfwd>
#include <optional>
#include <span>
#include <vector>

#include "vfdproto/board.hpp"
#include "vfdproto/error.hpp"
#include "vfdproto/frame.hpp"
#include "vfdproto/source.hpp"
#include "vfdproto/units.hpp"

namespace vfdproto {

enum class Alignment { left, center, right };

/// The forms of `vfdtool encode -f`. Later releases may add more at the end.
enum class EncodeFormat { bits, hex, json, c, csv, vcd, sr, bin };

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
  std::string c_name = "vfd";                 ///< The stem of a C header's identifiers.
  std::optional<Frequency> sample_rate = {};  ///< Of a .sr file; the lowest that is exact if empty.
  bool flush = false;  ///< Start with enough zeros to empty a start-bit chip's register.
  /// If set, it is called with each transfer's time before that is written, and may wait. Each is
  /// then flushed at once, and a scan is repeated until the next frame. Not for waveforms.
  std::function<void(Time)> pace = {};
};

/// The transfers that show `frames` in turn. Throws Error if the board cannot show one.
std::vector<Transfer> encode(const Board& board, std::span<const Frame> frames,
                             const EncodeOptions& options = {});
/// The same, written to `out` as text or as a waveform.
void encode(const Board& board, std::span<const Frame> frames, EncodeFormat format,
            std::ostream& out, const EncodeOptions& options = {});

/// Writes exactly these bytes or bits, and warns of what the chip would make of them.
void encode_transfers(const Board& board, std::span<const Transfer> transfers, EncodeFormat format,
                      std::ostream& out, const EncodeOptions& options = {});

/// A file of frames or transfers, and what it does not say for itself.
struct RecordSource {
  Source source;
  std::optional<Board> board = {};  ///< If empty, the file's own.
  ChipOptions chip_options = {};    ///< For the file's own board.
  Frame defaults = {};              ///< For the fields that a frame lacks.
};

/// Encodes each record as it is read, in constant memory.
void encode_records(const RecordSource& records, EncodeFormat format, std::ostream& out,
                    const EncodeOptions& options = {});

/// The same for a file of text: each line is a frame, and is written as soon as it arrives.
/// `lines.board` is required.
void encode_lines(const RecordSource& lines, EncodeFormat format, std::ostream& out,
                  const EncodeOptions& options = {});

/// Each step of `text` coming in from the right, until it has left on the left.
Names scroll_text(const Board& board, std::string_view text);
/// The same as frames, each a copy of `settings`. On a dot-matrix panel a step is one column.
std::vector<Frame> scroll_frames(const Board& board, std::string_view text,
                                 const Frame& settings = {});

/// The display after each key of a terminal whose characters feed in from the left. Delete and
/// backspace take the newest back, line feed clears, and a code with no shape is ignored.
/// `keys` may spell these as \x7F, \b and \n.
Names type_text(const Board& board, std::string_view keys);

}  // namespace vfdproto
