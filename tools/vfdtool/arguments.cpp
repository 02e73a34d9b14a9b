#include <charconv>

#include "command.hpp"

namespace vfdtool {
namespace {

template <class Parse>
auto parsed(const Arguments& arguments, const std::string& flag, Parse parse,
            std::string_view wanted) -> decltype(parse("")) {
  const auto text = arguments.text(flag);
  if (!text) return std::nullopt;
  const auto value = parse(trimmed(*text));
  if (!value) fail("--{} {}: expected {}", flag, quote(*text), wanted);
  return value;
}

}  // namespace

Flags operator+(Flags first, const Flags& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Names Arguments::all(const std::string& flag) const {
  return has(flag) ? values_.at(flag) : Names();
}

std::optional<std::string> Arguments::text(const std::string& flag) const {
  return has(flag) ? std::optional(values_.at(flag).back()) : std::nullopt;
}

Names Arguments::list(const std::string& flag) const {
  return filled_parts_of(joined(all(flag), ","), ",");
}

std::optional<int> Arguments::integer(const std::string& flag) const {
  const auto parse = [](std::string_view text) {
    unsigned value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole = error == std::errc() && end == text.data() + text.size();
    return whole && value <= 1'000'000 ? std::optional(static_cast<int>(value)) : std::nullopt;
  };
  return parsed(*this, flag, parse, "a whole number");
}

std::optional<Time> Arguments::time(const std::string& flag) const {
  return parsed(*this, flag, parse_duration, "a time with its unit, such as 200ns or 1.5ms");
}

std::optional<Time> Arguments::duration(const std::string& flag) const {
  const auto value = time(flag);
  if (value && *value < Time(0)) fail("--{} cannot be negative", flag);
  return value;
}

std::optional<Frequency> Arguments::frequency(const std::string& flag) const {
  return parsed(*this, flag, parse_frequency, "a rate such as 250kHz");
}

std::optional<Voltage> Arguments::voltage(const std::string& flag) const {
  return parsed(*this, flag, parse_voltage, "a voltage such as 1.65V");
}

std::optional<double> Arguments::share(const std::string& flag) const {
  return parsed(*this, flag, parse_share, "a share such as 0.25, 25% or 1/4");
}

std::size_t Arguments::choice(const std::string& flag, const Names& choices) const {
  return place_among(choices, text(flag).value_or("")).value_or(0);
}

std::size_t Arguments::format(const Names& formats) const {
  if (has("format")) return choice("format", formats);
  const std::string path = text("output").value_or("");
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string::npos || path[dot] != '.') return 0;
  const std::string extension = path.substr(dot + 1);
  const Names usual_names{"c", "html", "junit", "jsonl"};
  const auto synonym = place_among({"h", "htm", "xml", "ndjson"}, extension);
  const auto index = place_among(formats, synonym ? usual_names[*synonym] : extension);
  if (!index && place_among({"json", "jsonl", "csv", "vcd", "sr", "svg", "html", "xml", "png",
                             "sal", "dsl", "gz"},
                            extension)) {
    fail("this command cannot write .{}; give -f, or name the file after one of: {}", extension,
         joined(formats, ", "));
  }
  return index.value_or(0);
}

}  // namespace vfdtool
