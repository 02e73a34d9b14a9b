#include "capture/key_file.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::string_view escapes = "sntr\\";
constexpr std::string_view escaped = " \n\t\r\\";

std::string unescape(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool escape = text[i] == '\\' && i + 1 < text.size() && contains(escapes, text[i + 1]);
    result += escape ? escaped[escapes.find(text[++i])] : text[i];
  }
  return result;
}

}  // namespace

KeyFile::KeyFile(Input input) : name_(input.name()) {
  constexpr std::uint64_t most_lines = 10'000;
  constexpr std::size_t longest_part = 256;
  while (const auto line = input.next_line()) {
    if (input.line_number() > most_lines)
      input.fail_here("more lines than the limit of {}", most_lines);
    if (trim(*line) == "[device 2]")
      input.fail_here("the capture holds several devices; save each by itself");
    const std::size_t equals = line->find('=');
    if (equals == std::string_view::npos) continue;
    values_[lower(trim(line->substr(0, equals)).substr(0, longest_part))] =
        unescape(trim(line->substr(equals + 1)).substr(0, longest_part));
  }
}

std::optional<std::string> KeyFile::find(const std::string& key) const {
  const auto found = values_.find(key);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::uint64_t> KeyFile::number(const std::string& key) const {
  const auto text = find(key);
  if (!text) return std::nullopt;
  const auto value = parse_unsigned(*text);
  if (!value)
    fail("{}: {} is {}, not a whole number; save the file again", name_, key, quote(*text));
  return value;
}

std::optional<Frequency> KeyFile::sample_rate() const {
  return parse_frequency(find("samplerate").value_or(""));
}

std::map<std::uint64_t, std::string> KeyFile::numbered(std::string_view prefix) const {
  std::map<std::uint64_t, std::string> found;
  for (const auto& [key, value] : values_) {
    if (!key.starts_with(prefix)) continue;
    if (const auto index = parse_unsigned(key.substr(prefix.size()))) found[*index] = value;
  }
  return found;
}

std::string key_file_value(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const bool escape = contains(escaped, c) && (c != ' ' || result.empty());
    result += escape ? std::string{'\\', escapes[escaped.find(c)]} : std::string{c};
  }
  return result;
}

}  // namespace vfdproto
