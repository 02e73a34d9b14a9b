#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>

#include "vfdproto/board.hpp"
#include "vfdproto/error.hpp"
#include "vfdproto/frame.hpp"
#include "vfdproto/records.hpp"
#include "vfdproto/source.hpp"
#include "vfdproto/units.hpp"

namespace vfdproto {

/// How to read a capture. Set members by name: later releases add more at the end.
struct DecodeOptions {
  /// Channel for each role: {{"clk", "1"}, {"latch", "!CS"}}. Conventional names need no entry.
  std::map<std::string, std::string> pins;
  std::optional<Frequency> sample_rate;        ///< For files that state none.
  std::optional<Voltage> threshold;            ///< For analog channels; automatic if empty.
  Time glitch{0};                              ///< Pulses shorter than this are dropped.
  Time sample_delay{0};                        ///< Read data this long after the clock edge.
  Time settle = std::chrono::milliseconds(1);  ///< Quiet that ends a burst of commands.
  std::optional<Time> from;                    ///< Report nothing earlier, but keep its state.
  std::optional<Time> to;                      ///< Stop reading here.
  bool from_reset = false;                     ///< The capture starts at power-on.
};

/// Receives results as the capture is read. Any member may be empty. An argument is valid only
/// during its call; an exception from a handler ends the decode and reaches its caller.
struct DecodeHandlers {
  std::function<void(const Frame&)> on_frame;
  std::function<void(const Transfer&)> on_transfer;
  WarningHandler on_warning;
};

/// Decodes a capture in any supported format, in constant memory. Throws Error on bad input.
void decode(const std::filesystem::path& capture, const Board& board,
            const DecodeHandlers& handlers, const DecodeOptions& options = {});
/// The same, from a stream opened in binary mode.
void decode(std::istream& capture, const Board& board, const DecodeHandlers& handlers,
            const DecodeOptions& options = {});

/// What was worked out about a capture, because nobody said.
struct Guess {
  bool sure =
      false;  ///< Of the characters and their order. It is true only if there are no doubts.
  Names doubts;
  std::string
      flags;  ///< Those that repeat the result, quoted for a shell; empty if it takes a board file.
  Names other_buses;  ///< The flags for each other display in the capture.
};

/// What every command that reads a capture is told. What it is not told, it works out or refuses.
struct DecodeSetup {
  std::optional<Board>
      board;  ///< If empty, the chip is identified, or the input's own board is used.
  ChipOptions chip_options;  ///< For a board that is found in that way.
  DecodeOptions options;
  WarningHandler on_warning;
  std::function<void(const std::string&)>
      on_note;  ///< A choice that was made: "chose --chip tm1637...".
  /// Options that outrank a golden's even at their defaults, by their keys there: "glitch".
  Names stated_options = {};
  std::function<void(const Guess&)> on_guess =
      {};  ///< Before the first frame, if there was a guess.
};

/// Decodes with the chip and pins worked out as needed, and returns the board. Warnings go to both
/// `setup` and `handlers`. Throws NoResult if nothing could be decoded.
Board decode(const Source& capture, const DecodeSetup& setup, const DecodeHandlers& handlers);

/// The same, written to `out` as `vfdtool decode` does. `out` is flushed before each wait for
/// input.
void decode(const Source& capture, const DecodeSetup& setup, RecordStyle style, std::ostream& out);

}  // namespace vfdproto
