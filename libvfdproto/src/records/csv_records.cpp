// A row for each frame or transfer. Lists are joined by "|", and "null" is an unknown value.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "io/csv.hpp"
#include "records/fields.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {
namespace {

template <class T>
std::string cell_text(std::string_view name, const Field<T>& field) {
  if (!field.known()) return field.present() ? "null" : "";
  if constexpr (std::is_same_v<T, std::string>) {
    return replaced(*field, "\n", csv_line_break);
  } else if constexpr (std::is_same_v<T, Names>) {
    return join(*field, name == "outputs" ? " " : "|");
  } else if constexpr (std::is_same_v<T, std::vector<double>>) {
    Names parts;
    for (const double value : *field) parts.push_back(format_real(value, 5));
    return join(parts, "|");
  } else if constexpr (std::is_same_v<T, Bytes>) {
    return format_bytes(*field);
  } else {
    return written_by([&](Output& out) { write_json_value(out, *field); });
  }
}

class CsvRecordWriter final : public RecordWriter {
 public:
  CsvRecordWriter(const BoardModel* board, Output& out)
      : out_(out), several_chips_(board != nullptr && board->chips.size() > 1) {}

  void expect_fields(const Names& fields) override { expected_ = fields; }

  void write(const Frame& frame) override {
    if (columns_.empty()) choose_columns(frame);
    if (frame.time) out_ << std::int64_t{frame.time->count()};
    for_each_field(
        [&](const char* name, const auto& field) {
          if (contains(columns_, name)) out_ << ',' << csv_cell(cell_text(name, field));
        },
        frame);
    if (columns_.back() == "chips") {
      out_ << ',' << (frame.chips.empty() ? "" : csv_cell(written_by([&](Output& out) {
        write_json_value(out, frame.chips);
      })));
    }
    out_ << '\n';
  }

  void write(const Transfer& transfer) override {
    if (columns_.empty()) start({"time_ns", "bus", "bytes", "bits", "meaning"});
    if (transfer.time) out_ << std::int64_t{transfer.time->count()};
    out_ << ',' << csv_cell(transfer.bus) << ',' << format_bytes(transfer.bytes) << ','
         << transfer.bits << ',' << csv_cell(transfer.meaning) << '\n';
  }

 private:
  /// Those of the first frame, and those that can turn up later.
  void choose_columns(const Frame& frame) {
    Names columns{"time_ns"};
    for_each_field(
        [&](std::string_view name, const auto& field) {
          if (field.present() || contains(expected_, name) ||
              (name == "test" && frame.ram.present()))
            columns.emplace_back(name);
        },
        frame);
    if (several_chips_ && frame.ram.present()) columns.emplace_back("chips");
    start(std::move(columns));
  }

  void start(Names columns) {
    columns_ = std::move(columns);
    out_ << join(columns_, ",") << '\n';
  }

  Output& out_;
  bool several_chips_;
  Names columns_;
  Names expected_;
};

}  // namespace

std::unique_ptr<RecordWriter> make_csv_record_writer(const BoardModel* board, Output& out) {
  return std::make_unique<CsvRecordWriter>(board, out);
}

}  // namespace vfdproto
