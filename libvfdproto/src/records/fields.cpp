#include "records/fields.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

class ObjectWriter {
 public:
  explicit ObjectWriter(Output& out) : out_(out) { out << '{'; }

  Output& key(std::string_view name) {
    return out_ << (std::exchange(first_, false) ? "\"" : ", \"") << name << "\": ";
  }

  template <class T>
  void add(std::string_view name, const Field<T>& field) {
    if (field.present()) write_json_field(key(name), field);
  }

 private:
  Output& out_;
  bool first_ = true;
};

}  // namespace

const Names& frame_keys() {
  static const Names keys = [] {
    Names names{"time_ns"};
    const Frame frame;
    for_each_field([&](const char* name, const auto& /*field*/) { names.emplace_back(name); },
                   frame);
    names.emplace_back("chips");
    return names;
  }();
  return keys;
}

void write_json_value(Output& out, bool value) { out << (value ? "true" : "false"); }
void write_json_value(Output& out, int value) { out << std::int64_t{value}; }
void write_json_value(Output& out, double value) { out << format_real(value, 5); }
void write_json_value(Output& out, const std::string& value) { write_json_string(out, value); }
void write_json_value(Output& out, const Bytes& value) { out << '"' << format_bytes(value) << '"'; }

void write_json_value(Output& out, const std::vector<double>& values) {
  out << '[';
  for (const double& value : values)
    write_json_value(out << (&value == values.data() ? "" : ", "), value);
  out << ']';
}

void write_json_value(Output& out, const Names& value) {
  out << '[';
  for (const std::string& name : value)
    write_json_string(out << (&name == value.data() ? "" : ", "), name);
  out << ']';
}

void write_json_value(Output& out, const std::map<std::string, Settings>& chips) {
  out << '{';
  for (const auto& [name, settings] : chips) {
    write_json_string(out << (name == chips.begin()->first ? "" : ", "), name);
    ObjectWriter object(out << ": ");
    for_each_setting([&](const char* key, const auto& field) { object.add(key, field); }, settings);
    out << '}';
  }
  out << '}';
}

void write_json_record(Output& out, const Frame& frame) {
  ObjectWriter object(out);
  if (frame.time) object.key("time_ns") << std::int64_t{frame.time->count()};
  for_each_field([&](const char* key, const auto& field) { object.add(key, field); }, frame);
  if (!frame.chips.empty()) write_json_value(object.key("chips"), frame.chips);
  out << '}';
}

void write_json_record(Output& out, const Transfer& transfer) {
  ObjectWriter object(out);
  if (transfer.time) object.key("time_ns") << std::int64_t{transfer.time->count()};
  if (!transfer.bus.empty()) write_json_value(object.key("bus"), transfer.bus);
  if (transfer.bits.empty()) {
    write_json_value(object.key("bytes"), transfer.bytes);
  } else {
    write_json_value(object.key("bits"), transfer.bits);
  }
  if (!transfer.meaning.empty()) write_json_value(object.key("meaning"), transfer.meaning);
  out << '}';
}

}  // namespace vfdproto
