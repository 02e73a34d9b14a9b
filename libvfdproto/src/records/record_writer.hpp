// Frames or transfers, written one at a time.
#pragma once

#include "board/board_model.hpp"
#include "io/output.hpp"
#include "vfdproto/decode.hpp"
#include "vfdproto/records.hpp"

namespace vfdproto {

class RecordWriter {
 public:
  virtual ~RecordWriter() = default;
  /// Before the first record. Only a JSON document has a place for flags and a guess, and only CSV
  /// needs to know of a field that the first frame lacks.
  virtual void note_read_with(const Json& /*flags*/) {}
  virtual void note_guess(const Guess& /*guess*/) {}
  virtual void expect_fields(const Names& /*fields*/) {}

  virtual void write(const Frame& frame) = 0;
  virtual void write(const Transfer& transfer) = 0;
  virtual void finish(const std::vector<Warning>& /*warnings*/) {}
};

/// `board` may be null for JSON, which then leaves it out.
std::unique_ptr<RecordWriter> make_record_writer(RecordStyle style, const BoardModel* board,
                                                 Output& out);

std::unique_ptr<RecordWriter> make_json_record_writer(RecordStyle style, const BoardModel* board,
                                                      Output& out);
std::unique_ptr<RecordWriter> make_csv_record_writer(const BoardModel* board, Output& out);
std::unique_ptr<RecordWriter> make_text_record_writer(bool colour, Output& out);

/// "on, brightness 3, 7 grids": the settings in words.
std::string describe_settings(const Frame& frame);
/// Seconds, to the microsecond: "0.010250 s".
std::string format_moment(Time time);

Json json_of(const Warning& warning);
Json json_of(const Guess& guess);

}  // namespace vfdproto
