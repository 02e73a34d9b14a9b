#include "records/fields.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {
namespace {

class JsonRecordWriter final : public RecordWriter {
 public:
  JsonRecordWriter(RecordStyle style, const BoardModel* board, Output& out)
      : out_(out), kind_(style.kind), document_(style.format == RecordFormat::json) {
    if (!document_) return;
    out << "{\"version\": 1,\n";
    if (board != nullptr) {
      write_json(out << " \"board\": ", board->source);
      out << ",\n";
    }
  }

  void note_read_with(const Json& flags) override {
    if (!document_) return;
    write_json(out_ << " \"read_with\": ", flags);
    out_ << ",\n";
  }

  void note_guess(const Guess& guess) override {
    if (!document_) return;
    write_json(out_ << " \"guess\": ", json_of(guess));
    out_ << ",\n";
  }

  void write(const Frame& frame) override { write_record(frame); }
  void write(const Transfer& transfer) override { write_record(transfer); }

  void finish(const std::vector<Warning>& warnings) override {
    if (!document_) return;
    if (first_) open_list();
    out_ << "\n ],\n \"warnings\": [";
    for (const Warning& warning : warnings) {
      write_json(out_ << (&warning == warnings.data() ? "\n  " : ",\n  "), json_of(warning));
    }
    out_ << (warnings.empty() ? "]}\n" : "\n ]}\n");
  }

 private:
  void open_list() {
    out_ << (kind_ == RecordKind::frames ? " \"frames\": [" : " \"transfers\": [");
  }

  template <class Record>
  void write_record(const Record& record) {
    if (document_ && first_) open_list();
    if (document_) out_ << (std::exchange(first_, false) ? "\n  " : ",\n  ");
    write_json_record(out_, record);
    if (!document_) out_ << '\n';
  }

  Output& out_;
  RecordKind kind_;
  bool document_;
  bool first_ = true;
};

}  // namespace

std::unique_ptr<RecordWriter> make_json_record_writer(RecordStyle style, const BoardModel* board,
                                                      Output& out) {
  return std::make_unique<JsonRecordWriter>(style, board, out);
}

Json json_of(const Warning& warning) {
  Json entry = Json::object().set("code", Json::of(warning.code));
  if (warning.time) entry.set("time_ns", Json::number(warning.time->count()));
  return entry.set("count", Json::number(static_cast<std::int64_t>(warning.count)))
      .set("message", Json::of(warning.message));
}

Json json_of(const Guess& guess) {
  Json entry =
      Json::object().set("sure", Json::boolean(guess.sure)).set("doubts", Json::of(guess.doubts));
  if (!guess.flags.empty()) entry.set("flags", Json::of(guess.flags));
  if (!guess.other_buses.empty()) entry.set("other_buses", Json::of(guess.other_buses));
  return entry;
}

}  // namespace vfdproto
