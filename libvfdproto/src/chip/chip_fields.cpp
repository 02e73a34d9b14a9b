#include "chip/chip_fields.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

Names read_name_runs(const Json& value) {
  constexpr std::size_t most = 1024;
  Names names;
  for (const std::string& item : value.strings()) {
    const std::size_t dots = item.find("..");
    const std::string first = item.substr(0, dots);
    const std::string stem = first.substr(0, first.find_last_not_of("0123456789") + 1);
    if (dots == std::string::npos) {
      names.push_back(item);
    } else {
      const std::string last = item.substr(dots + 2);
      const auto from = parse_unsigned(first.substr(stem.size()));
      const auto to =
          last.starts_with(stem) ? parse_unsigned(last.substr(stem.size())) : std::nullopt;
      if (!from || !to || *to < *from || *to > 100'000)
        value.fail_here("{} is no run; write one as \"OUT1..OUT20\"", quote(item));
      for (std::uint64_t number = *from; number <= *to; ++number)
        names.push_back(stem + std::to_string(number));
    }
    if (names.size() > most) value.fail_here("more names than the limit of {}", most);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty() || names[i].find_first_of(".!,| ") != std::string::npos) {
      value.fail_here("{} cannot be an output's name; use letters and digits", quote(names[i]));
    }
    if (find_name(names, names[i]) != i)
      value.fail_here("{} appears twice; remove one", quote(names[i]));
  }
  return names;
}

Bytes read_known_bytes(const Json& value) {
  const auto bytes = parse_bytes(value.string());
  if (!bytes || contains(*bytes, std::nullopt))
    value.fail_here("expected hex bytes such as \"7E 30\", found {}", quote(value.text));
  return *bytes;
}

std::uint8_t read_byte(const Json& value) {
  const Bytes bytes = read_known_bytes(value);
  if (bytes.size() != 1) value.fail_here("expected one hex byte such as \"FF\"");
  return bytes[0].value_or(0);
}

Time read_duration(const Json& value) {
  const auto time = parse_duration(value.string());
  if (!time || *time < 0ns || *time > 1s)
    value.fail_here("expected a time such as \"400ns\", up to 1s; found {}", quote(value.text));
  return *time;
}

}  // namespace vfdproto
