#include "records/option_values.hpp"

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

}  // namespace vfdproto
