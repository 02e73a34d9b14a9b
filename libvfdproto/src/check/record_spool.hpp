#pragma once

#include "io/json_reader.hpp"
#include "io/spool.hpp"
#include "records/fields.hpp"
#include "records/record_reader.hpp"

namespace vfdproto {

/// Frames or transfers, set aside to be read back in order.
class RecordSpool {
 public:
  template <class Record>
  void keep(const Record& record) {
    for (const char c : written_by([&](Output& out) { write_json_record(out, record); }))
      text_.push(c);
    text_.push('\n');
  }
  void rewind() { text_.rewind(); }

  std::optional<Frame> next_frame() {
    const auto record = next();
    return record ? std::optional(read_frame(*record)) : std::nullopt;
  }
  std::optional<Transfer> next_transfer() {
    const auto record = next();
    return record ? std::optional(read_transfer(*record)) : std::nullopt;
  }

 private:
  std::optional<Json> next() {
    std::string line;
    for (const char* c = text_.next(); c != nullptr && *c != '\n'; c = text_.next()) line += *c;
    return line.empty() ? std::nullopt : std::optional(parse_json(line, "record"));
  }

  Spool<char> text_;
};

}  // namespace vfdproto
