#include "words.hpp"

#include <algorithm>

namespace vfdtool {

void fail_with(fmt::string_view pattern, fmt::format_args arguments) {
  throw Error(fmt::vformat(pattern, arguments));
}

std::string trimmed(std::string_view text) {
  constexpr std::string_view spaces = " \t\n\v\f\r";
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(spaces) + 1));
}

Names parts_of(std::string_view text, std::string_view separators) {
  Names parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    parts.push_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

Names filled_parts_of(std::string_view text, std::string_view separators) {
  Names parts = parts_of(text, separators);
  std::erase(parts, "");
  return parts;
}

std::string joined(const Names& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts)
    text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

std::optional<std::size_t> place_among(const Names& choices, std::string word) {
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  const auto found = std::find(choices.begin(), choices.end(), word);
  return found == choices.end() ? std::nullopt
                                : std::optional<std::size_t>(found - choices.begin());
}

}  // namespace vfdtool
