#include "check/golden.hpp"

#include "base/strings.hpp"

namespace vfdproto {

Golden::Golden(Input input, Diagnostics& diagnostics) : name(input.name()) {
  const auto on_transfer = [this](const Transfer& transfer) {
    count(RecordKind::transfers);
    records.keep(transfer);
  };
  format = read_records(
      std::move(input),
      {[this](const Json& json) { board = json; }, [this](const Frame& frame) { keep(frame); },
       on_transfer, [this](const Json& json) { read_with = json; }},
      diagnostics);
  records.rewind();
}

void Golden::keep(const Frame& frame) {
  Names own;
  for_each_field(
      [&](const char* key, const auto& field) {
        if (field.present()) own.emplace_back(key);
      },
      frame);
  if (!frame.chips.empty()) own.emplace_back("chips");
  if (own.empty())
    fail(
        "this frame has no field to compare, so it could never fail; give it one, such as "
        "\"text\"");
  for (const std::string& key : own) {
    if (!contains(fields, key)) fields.push_back(key);
  }
  if (size == 0) common_fields = own;
  std::erase_if(common_fields, [&](const std::string& key) { return !contains(own, key); });
  count(RecordKind::frames);
  records.keep(frame);
}

void Golden::count(RecordKind record_kind) {
  if (size++ > 0 && kind != record_kind) fail("a golden file holds frames or transfers, not both");
  kind = record_kind;
}

}  // namespace vfdproto
