// Golden files: what `check` compares a decode with, and rewrites.
#pragma once

#include "decode/decode_job.hpp"
#include "io/spool.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {

/// A golden file, read and checked once, then handed out a record at a time.
class Golden {
 public:
  /// `input` has been through as_text().
  Golden(Input input, Diagnostics& diagnostics);

  std::optional<Frame> next_frame();
  std::optional<Transfer> next_transfer();

  std::string name;
  RecordKind kind = RecordKind::frames;
  RecordFormat format = RecordFormat::json;
  std::optional<Json> board;
  Names fields;  ///< Those that any of its frames has.
  std::uint64_t size = 0;

 private:
  template <class Record>
  void keep(const Record& record, RecordKind record_kind);
  std::optional<Json> next();

  Spool<char> records_;
};

/// Writes the job's decode as a golden file, and returns how many records it has. With `fields`,
/// frames keep only those.
std::uint64_t write_golden(DecodeJob& job, RecordStyle style, const Names& fields, Output& out);

}  // namespace vfdproto
