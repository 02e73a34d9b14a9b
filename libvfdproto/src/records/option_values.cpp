#include "records/option_values.hpp"

#include <array>
#include "base/numbers.hpp"
#include "vfdproto/text.hpp"

namespace vfdproto {
namespace {

template <class Parse>
auto parsed_at(const Json& object, std::string_view key, Parse parse, std::string_view example)
    -> decltype(parse("")) {
  const Json* value = object.find(key);
  if (value == nullptr) return std::nullopt;
  const auto result = parse(value->string());
  if (!result)
    value->fail_here("expected a value with its unit, such as \"{}\"; found {}", example,
                     quote(value->text));
  return result;
}

}  // namespace

std::optional<Time> time_at(const Json& object, std::string_view key) {
  return parsed_at(object, key, parse_duration, "200ns");
}

std::optional<Frequency> frequency_at(const Json& object, std::string_view key) {
  return parsed_at(object, key, parse_frequency, "250kHz");
}

std::optional<Voltage> voltage_at(const Json& object, std::string_view key) {
  return parsed_at(object, key, parse_voltage, "1.65V");
}

std::map<std::string, std::string> pairs_at(const Json& object, std::string_view key) {
  std::map<std::string, std::string> pairs;
  for (const Json& value : object.optional(key).members())
    pairs[value.key] = value.kind == Json::Kind::number ? value.text : value.string();
  return pairs;
}

Names decode_option_keys() {
  return {"pins",   "samplerate", "threshold", "glitch",    "sample_delay",
          "settle", "from",       "to",        "from_reset"};
}

DecodeOptions read_decode_options(const Json& object) {
  DecodeOptions options;
  options.pins = pairs_at(object, "pins");
  options.sample_rate = frequency_at(object, "samplerate");
  options.threshold = voltage_at(object, "threshold");
  options.glitch = time_at(object, "glitch").value_or(options.glitch);
  options.sample_delay = time_at(object, "sample_delay").value_or(options.sample_delay);
  options.settle = time_at(object, "settle").value_or(options.settle);
  options.from = time_at(object, "from");
  options.to = time_at(object, "to");
  options.from_reset = object.flag_or("from_reset", false);
  return options;
}

Json json_of(Time time) {
  std::int64_t count = time.count();
  std::size_t unit = 0;
  for (; unit < 3 && count % 1000 == 0; ++unit) count /= 1000;
  return Json::of(std::to_string(count) + std::array{"ns", "us", "ms", "s"}.at(unit));
}

Json json_of(const DecodeOptions& options) {
  const DecodeOptions usual;
  Json object = Json::object();
  Json pins = Json::object();
  for (const auto& [role, channel] : options.pins) pins.set(role, Json::of(channel));
  if (!options.pins.empty()) object.set("pins", pins);
  if (options.sample_rate)
    object.set("samplerate", Json::of(format_real(options.sample_rate->hertz, 6) + "Hz"));
  if (options.threshold)
    object.set("threshold", Json::of(format_real(options.threshold->volts, 6) + 'V'));
  if (options.glitch != usual.glitch) object.set("glitch", json_of(options.glitch));
  if (options.sample_delay != usual.sample_delay)
    object.set("sample_delay", json_of(options.sample_delay));
  if (options.settle != usual.settle) object.set("settle", json_of(options.settle));
  if (options.from) object.set("from", json_of(*options.from));
  if (options.to) object.set("to", json_of(*options.to));
  if (options.from_reset) object.set("from_reset", Json::boolean(true));
  return object;
}

DecodeOptions overridden(Json stored, const DecodeOptions& given, const Names& stated) {
  for (const std::string& key : stated) stored.erase(key);
  const Json own = json_of(given);
  for (const Json& value : own.items) stored.set(value.key, value);
  return read_decode_options(stored);
}

}  // namespace vfdproto
