#include "records/record_reader.hpp"

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/csv.hpp"
#include "io/json_reader.hpp"
#include "io/json_spool.hpp"
#include "io/output.hpp"
#include "records/fields.hpp"

namespace vfdproto {
namespace {

const Names& transfer_keys() {
  static const Names keys{"time_ns", "bus", "bytes", "bits", "meaning"};
  return keys;
}

Names document_keys() {
  return {"$schema", "version", "board", "read_with", "guess", "frames", "transfers", "warnings"};
}

void read_value(const Json& json, bool& value) { value = json.flag(); }
void read_value(const Json& json, int& value) {
  value = static_cast<int>(json.integer(0, 1'000'000));
}
void read_value(const Json& json, double& value) {
  value = json.real(0, same_name(json.key, "duty") ? 1 : 1e9);
}
void read_value(const Json& json, std::string& value) { value = json.string(); }

void read_value(const Json& json, std::vector<double>& values) {
  for (const Json& item : json.list()) values.push_back(item.real(0, 1));
}

void read_value(const Json& json, Names& value) {
  value = json.kind == Json::Kind::string && same_name(json.key, "outputs") ? words(json.text, ",|")
                                                                            : json.strings();
}

void read_value(const Json& json, Bytes& value) {
  if (json.kind == Json::Kind::array) {
    for (const Json& item : json.items) {
      value.emplace_back();
      if (item.kind != Json::Kind::null)
        value.back() = static_cast<std::uint8_t>(item.integer(0, 255));
    }
    return;
  }
  auto bytes = parse_bytes(json.string());
  if (!bytes) json.fail_here("expected hex bytes such as \"06 5B ??\", found {}", quote(json.text));
  value = std::move(*bytes);
}

template <class T>
void read_field(const Json& record, std::string_view name, Field<T>& field) {
  const Json* json = record.find(name);
  if (json == nullptr) return;
  field = unknown;
  if (json->kind == Json::Kind::null) return;
  T value{};
  read_value(*json, value);
  field = std::move(value);
}

std::optional<Time> read_time(const Json& record) {
  const Json* time = record.find("time_ns");
  if (time == nullptr || time->kind == Json::Kind::null) return std::nullopt;
  return Time(time->integer(-limits::time.count(), limits::time.count()));
}

template <class Record>
void hand_on(const Json& json, const Record& record,
             const std::function<void(const Record&)>& handler) {
  try {
    handler(record);
  } catch (const OutputError&) {
    throw;
  } catch (const Error& error) {
    json.fail_here("{}", error.what());
  }
}

/// Records that wait for the rest of their document, each with its line.
class HeldRecords {
 public:
  void keep(const Json& record) {
    values_.keep([&](Output& out) { write_json(out, record); });
    lines_.push(record.line);
    file_ = record.file;
  }

  void release(const std::function<void(const Json&)>& on_record) {
    values_.rewind();
    lines_.rewind();
    while (const std::uint64_t* line = lines_.next()) {
      Json record = values_.next().value_or(Json());
      place(record, *line);
      on_record(record);
    }
  }

 private:
  void place(Json& value, std::uint64_t line) const {
    value.file = file_;
    value.line = line;
    for (Json& item : value.items) place(item, line);
  }

  JsonSpool values_;
  Spool<std::uint64_t> lines_;
  std::shared_ptr<const std::string> file_;
};

bool starts_as_json(Input& input) {
  for (std::size_t size = 1; size < limits::line_bytes; ++size) {
    const std::string_view head = input.peek(size);
    if (head.size() < size) break;
    if (!is_space(head.back())) return contains(std::string_view("{[/"), head.back());
  }
  return false;
}

}  // namespace

Frame read_frame(const Json& record) {
  record.allow_keys(frame_keys());
  Frame frame;
  frame.time = read_time(record);
  for_each_field([&](const char* name, auto& field) { read_field(record, name, field); }, frame);
  for (const Json& chip : record.optional("chips").members()) {
    Names keys;
    for_each_setting(
        [&](const char* name, auto& field) {
          keys.emplace_back(name);
          read_field(chip, name, field);
        },
        frame.chips[chip.key]);
    chip.allow_keys(keys);
  }
  return frame;
}

Transfer read_transfer(const Json& record) {
  record.allow_keys(transfer_keys());
  Transfer transfer{.time = read_time(record),
                    .bus = record.string_or("bus", ""),
                    .bits = join(words(record.string_or("bits", "")), ""),
                    .meaning = record.string_or("meaning", "")};
  if (const Json* bytes = record.find("bytes")) read_value(*bytes, transfer.bytes);
  if (!transfer.bytes.empty() && !transfer.bits.empty())
    record.fail_here("a transfer has bytes or bits, not both");
  if (transfer.bits.find_first_not_of("01?") != std::string::npos)
    record["bits"].fail_here("expected only 0 and 1, found {}", quote(transfer.bits));
  return transfer;
}

Names record_keys() {
  Names keys = frame_keys();
  keys.insert(keys.end(), transfer_keys().begin() + 1, transfer_keys().end());
  return keys;
}

RecordFormat read_records(Input input, const RecordHandlers& handlers, Diagnostics& diagnostics) {
  std::optional<Time> latest;
  const auto on_record = [&](const Json& record) {
    const auto time = read_time(record);
    if (time && time < latest)
      record.fail_here("time runs backwards, from {} ns to {} ns; sort the records by time",
                       latest->count(), time->count());
    if (time) latest = time;
    if (record.find("bytes") != nullptr || record.find("bits") != nullptr) {
      hand_on(record, read_transfer(record), handlers.on_transfer);
    } else {
      // A document whose list is misspelt would otherwise be told about a frame's keys.
      if (record.find("version") != nullptr) record.allow_keys(document_keys());
      for (const char* list : {"frames", "transfers"}) {
        if (record.find(list) != nullptr) static_cast<void>(record[list].list());
      }
      hand_on(record, read_frame(record), handlers.on_frame);
    }
  };
  if (!starts_as_json(input)) {
    read_csv_records(input, on_record, diagnostics);
    return RecordFormat::csv;
  }
  RecordFormat format = RecordFormat::jsonl;
  bool has_board = false;
  std::optional<HeldRecords> held;
  const auto on_document = [&](const Json& document) {
    format = RecordFormat::json;
    document.check_version();
    document.allow_keys(document_keys());
    if (const Json* flags = document.find("read_with"); flags != nullptr && handlers.on_read_with)
      handlers.on_read_with(*flags);
    const Json* board = document.find("board");
    if (board != nullptr && handlers.on_board && !std::exchange(has_board, true))
      handlers.on_board(*board);
    if (held) {
      std::exchange(held, std::nullopt)->release(on_record);
    } else if (handlers.needs_board && !has_board) {
      held.emplace();
    }
  };
  const auto take = [&](const Json& record) { held ? held->keep(record) : on_record(record); };
  read_json_records(std::move(input), diagnostics, {{"frames", "transfers"}, on_document, take});
  return format;
}

std::optional<std::string> next_utf8_line(Input& input, Diagnostics& diagnostics) {
  const auto bytes = input.next_line();
  if (!bytes) return std::nullopt;
  std::string line = to_utf8(*bytes == "\x1A" ? "" : *bytes);
  if (line != *bytes && !line.empty()) {
    diagnostics.report_once(
        Fault::text_encoding,
        "{}: not UTF-8, so read as Windows-1252 ({}); if that is wrong, save the file as UTF-8",
        input.place(), quote(line));
  }
  return line;
}

void read_text_lines(Input input, const std::function<void(const Frame&)>& on_frame,
                     Diagnostics& diagnostics) {
  Json place{.file = std::make_shared<const std::string>(input.name())};
  while (const auto line = next_utf8_line(input, diagnostics)) {
    place.line = input.line_number();
    Frame frame;
    frame.text = replaced(*line, "\\n", "\n");
    hand_on(place, frame, on_frame);
  }
}

bool holds_records(Input& input) { return starts_as_json(input) || holds_csv_records(input); }

}  // namespace vfdproto
