#include "check/golden.hpp"

#include "base/strings.hpp"
#include "io/json_reader.hpp"
#include "io/text_input.hpp"
#include "records/fields.hpp"
#include "records/record_reader.hpp"

namespace vfdproto {

Golden::Golden(Input input, Diagnostics& diagnostics) {
  name = input.name();
  const auto on_frame = [this](const Frame& frame) {
    bool compares = !frame.chips.empty();
    if (compares && !contains(fields, "chips")) fields.emplace_back("chips");
    for_each_field(
        [&](const char* key, const auto& field) {
          compares |= field.present();
          if (field.present() && !contains(fields, key)) fields.emplace_back(key);
        },
        frame);
    if (!compares)
      fail(
          "this frame has no field to compare, so it could never fail; give it one, such as "
          "\"text\"");
    keep(frame, RecordKind::frames);
  };
  format =
      read_records(std::move(input),
                   {[this](const Json& json) { board = json; }, on_frame,
                    [this](const Transfer& transfer) { keep(transfer, RecordKind::transfers); }},
                   diagnostics);
  records_.rewind();
}

template <class Record>
void Golden::keep(const Record& record, RecordKind record_kind) {
  if (size++ > 0 && kind != record_kind) fail("a golden file holds frames or transfers, not both");
  kind = record_kind;
  for (const char c : written_by([&](Output& out) { write_json_record(out, record); }))
    records_.push(c);
  records_.push('\n');
}

std::optional<Json> Golden::next() {
  std::string line;
  for (const char* c = records_.next(); c != nullptr && *c != '\n'; c = records_.next()) line += *c;
  return line.empty() ? std::nullopt : std::optional(parse_json(line, name));
}

std::optional<Frame> Golden::next_frame() {
  const auto record = next();
  return record ? std::optional(read_frame(*record)) : std::nullopt;
}

std::optional<Transfer> Golden::next_transfer() {
  const auto record = next();
  return record ? std::optional(read_transfer(*record)) : std::nullopt;
}

std::uint64_t write_golden(DecodeJob& job, RecordStyle style, const Names& fields, Output& out) {
  for (const std::string& field : fields) {
    if (!find_name(frame_keys(), field))
      fail("no field {}; {}", quote(field), suggest(field, frame_keys()));
  }
  const auto writer = make_record_writer(style, &job.board(), out);
  std::uint64_t count = 0;
  Frame previous;
  const auto on_frame = [&](Frame frame, const Snapshot& /*shown*/) {
    // The refresh rate is a time, and times are not compared unless asked for.
    const auto is_kept = [&](std::string_view key) {
      return fields.empty() ? key != "refresh_hz" : find_name(fields, key).has_value();
    };
    for_each_field(
        [&](const char* key, auto& field) {
          if (!is_kept(key)) field = {};
        },
        frame);
    if (!is_kept("chips")) frame.chips.clear();
    if (find_name(fields, "test") && !frame.test.present()) frame.test = false;
    previous.time = frame.time;
    if (frame == previous) return;
    writer->write(previous = frame);
    ++count;
  };
  const auto on_transfer = [&](const Transfer& transfer) {
    writer->write(transfer);
    ++count;
  };
  run_decode(job, style.kind == RecordKind::frames ? DecodeListeners{on_frame}
                                                   : DecodeListeners{.on_transfer = on_transfer});
  if (count == 0)
    throw NoResult(formatted(
        "{}: nothing was decoded that a golden could hold; check --chip, --pins and --fields",
        job.info().file));
  writer->finish({});
  return count;
}

}  // namespace vfdproto
