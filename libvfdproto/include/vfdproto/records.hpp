/// Frames and transfers as text. vfdtool-frames(5) gives the formats.
#pragma once

#include <string>
#include <vector>

#include "vfdproto/frame.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {

enum class RecordFormat { text, json, jsonl, csv };
enum class RecordKind { frames, transfers };

struct RecordStyle {
  RecordFormat format = RecordFormat::text;
  RecordKind kind = RecordKind::frames;
  bool colour = false;  ///< Text may use a terminal's colours.
};

/// The forms of a command's report. Only lint and check have junit.
enum class ReportFormat { text, json, junit };

/// One object on one line.
std::string to_json(const Frame& frame);
std::string to_json(const Transfer& transfer);

/// The frames of a JSON, JSON Lines or CSV file.
std::vector<Frame> read_frames(const Source& source);

}  // namespace vfdproto
