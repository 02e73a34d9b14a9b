#include "base/strings.hpp"

#include "base/format.hpp"

#include <charconv>
#include <numeric>

namespace vfdproto {
namespace {

bool is_next_in_run(std::string_view name, std::string_view next) {
  const std::size_t stem = name.find_last_not_of("0123456789") + 1;
  unsigned number = 0;
  const auto parsed = std::from_chars(name.data() + stem, name.data() + name.size(), number);
  return parsed.ec == std::errc() && next == formatted("{}{}", name.substr(0, stem), number + 1);
}

}  // namespace

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

std::string upper(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c;
  return result;
}

std::string squeezed(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (is_letter(c) || is_digit(c)) result += lower(c);
  }
  return result;
}

bool same_name(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (;;) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    if (text.starts_with(no_break_space)) {
      text.remove_prefix(2);
    } else if (text.ends_with(no_break_space)) {
      text.remove_suffix(2);
    } else {
      return text;
    }
  }
}

Names split(std::string_view text, char separator) {
  Names parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.emplace_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

Names words(std::string_view text, std::string_view separators) {
  Names parts;
  bool inside = false;
  for (const char c : text) {
    const bool was_inside = std::exchange(inside, !is_space(c) && !contains(separators, c));
    if (inside && !was_inside) parts.emplace_back();
    if (inside) parts.back() += c;
  }
  return parts;
}

std::string join(const Names& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) result += separator;
    result += part;
  }
  return result;
}

std::optional<std::size_t> find_name(const Names& names, std::string_view name) {
  auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(),
                         [&](const std::string& each) { return same_name(each, name); });
  }
  if (found == names.end()) return std::nullopt;
  return found - names.begin();
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string suggest(std::string_view wrong, const Names& choices) {
  if (choices.empty()) return "there are none";
  const std::string typed = lower(wrong.substr(0, 64));
  std::string hint;
  std::size_t best = std::min<std::size_t>(typed.size() / 3 + 1, 3) + (typed.size() > 3 ? 1 : 0);
  for (const std::string& choice : choices) {
    const std::size_t distance = edit_distance(typed, lower(choice.substr(0, 64)));
    if (distance >= best) continue;
    best = distance;
    hint = formatted("did you mean '{}'? ", choice);
  }
  return formatted("{}{}hoices: {}", hint, hint.empty() ? 'c' : 'C', summarize(choices));
}

std::string summarize(const Names& names) {
  constexpr std::size_t most_parts = 80;
  Names parts;
  std::size_t first = 0;
  while (first < names.size() && parts.size() < most_parts) {
    std::size_t last = first;
    while (last + 1 < names.size() && is_next_in_run(names[last], names[last + 1])) ++last;
    if (last - first < 4) last = first;
    parts.push_back(last == first ? names[first] : names[first] + ".." + names[last]);
    first = last + 1;
  }
  if (first < names.size()) parts.push_back(formatted("and {} more", names.size() - first));
  return join(parts, ", ");
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return formatted("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown(text.substr(0, longest));
  std::replace(shown.begin(), shown.end(), '\0', '?');  // A NUL would end what().
  return formatted("'{}{}'", shown, text.size() > longest ? "..." : "");
}

std::string format_bytes(const Bytes& bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text(bytes.empty() ? 0 : bytes.size() * 3 - 1, ' ');
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    text[3 * i] = bytes[i] ? digits[*bytes[i] >> 4] : '?';
    text[3 * i + 1] = bytes[i] ? digits[*bytes[i] & 15] : '?';
  }
  return text;
}

std::optional<Bytes> parse_bytes(std::string_view text) {
  Bytes bytes;
  for (std::string_view word : words(text, ",")) {
    if (word.size() > 2 && word[0] == '0' && lower(word[1]) == 'x') word.remove_prefix(2);
    if (word.size() > 1 && word.size() % 2 != 0) return std::nullopt;
    for (std::size_t i = 0; i < word.size(); i += 2) {
      const std::string_view pair = word.substr(i, 2);
      std::uint8_t value = 0;
      const char* end = pair.data() + pair.size();
      if (pair == "??") {
        bytes.emplace_back();
      } else if (std::from_chars(pair.data(), end, value, 16).ptr == end) {
        bytes.emplace_back(value);
      } else {
        return std::nullopt;
      }
    }
  }
  return bytes;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::vector<std::string_view> rows_of(std::string_view text) {
  std::vector<std::string_view> rows;
  for (std::size_t start = 0; start <= text.size(); start += rows.back().size() + 1)
    rows.push_back(text.substr(start, text.find('\n', start) - start));
  return rows;
}

}  // namespace vfdproto
