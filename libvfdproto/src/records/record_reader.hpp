// Frames and transfers from JSON, JSON Lines or CSV. vfdtool-frames(5) gives the formats.
#pragma once

#include "base/diagnostics.hpp"
#include "io/input.hpp"
#include "io/json.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {

/// An Error from a record's handler is thrown on with the record's file and line in front.
struct RecordHandlers {
  std::function<void(const Json& board)> on_board;  ///< May be empty.
  std::function<void(const Frame&)> on_frame;
  std::function<void(const Transfer&)> on_transfer;
  std::function<void(const Json& flags)> on_read_with;  ///< May be empty.
  /// Holds a document's records back until its board is read, which may come after them.
  bool needs_board = false;
};

/// `input` has been through as_text(). Returns the format that it turned out to be.
RecordFormat read_records(Input input, const RecordHandlers& handlers, Diagnostics& diagnostics);
/// True if `input`, which has been through as_text(), holds records and not a capture.
bool holds_records(Input& input);

/// Makes a frame of each line of text, in which \n starts the panel's next row.
void read_text_lines(Input input, const std::function<void(const Frame&)>& on_frame,
                     Diagnostics& diagnostics);

/// One record of each kind.
Frame read_frame(const Json& record);
Transfer read_transfer(const Json& record);

/// Passes each row on as the JSON object that it stands for.
void read_csv_records(Input& input, const std::function<void(const Json&)>& on_record,
                      Diagnostics& diagnostics);
bool holds_csv_records(Input& input);
/// The next line as UTF-8, with a warning if it was not.
std::optional<std::string> next_utf8_line(Input& input, Diagnostics& diagnostics);
/// The keys of frames and transfers together.
Names record_keys();

}  // namespace vfdproto
