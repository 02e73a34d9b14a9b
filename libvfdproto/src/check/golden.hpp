// Golden files: what `check` compares a decode with.
#pragma once

#include "check/record_spool.hpp"

namespace vfdproto {

/// A golden file, read and checked once, then handed out a record at a time.
class Golden {
 public:
  /// `input` has been through as_text().
  Golden(Input input, Diagnostics& diagnostics);

  std::string name;
  RecordKind kind = RecordKind::frames;
  RecordFormat format = RecordFormat::json;
  std::optional<Json> board;
  std::optional<Json> read_with;  ///< The flags that --update was given.
  Names fields;                   ///< Those that any of its frames has.
  Names common_fields;            ///< Those that all have.
  std::uint64_t size = 0;
  RecordSpool records;

 private:
  void keep(const Frame& frame);
  void count(RecordKind record_kind);
};

}  // namespace vfdproto
