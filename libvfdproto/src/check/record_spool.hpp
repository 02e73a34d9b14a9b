#pragma once

#include "io/json_spool.hpp"
#include "records/fields.hpp"
#include "records/record_reader.hpp"

namespace vfdproto {

/// Frames or transfers, set aside to be read back in order.
class RecordSpool {
 public:
  template <class Record>
  void keep(const Record& record) {
    values_.keep([&](Output& out) { write_json_record(out, record); });
  }
  void rewind() { values_.rewind(); }

  std::optional<Frame> next_frame() {
    const auto record = values_.next();
    return record ? std::optional(read_frame(*record)) : std::nullopt;
  }
  std::optional<Transfer> next_transfer() {
    const auto record = values_.next();
    return record ? std::optional(read_transfer(*record)) : std::nullopt;
  }

 private:
  JsonSpool values_;
};

}  // namespace vfdproto
