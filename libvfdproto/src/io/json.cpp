#include "io/json.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/output.hpp"

namespace vfdproto {
namespace {

void expect(const Json& value, Json::Kind kind, std::string_view wanted) {
  if (value.kind == kind) return;
  std::string found =
      value.kind == Json::Kind::string ? "the text " + quote(value.text) : value.text;
  if (value.kind == Json::Kind::null) found = "null";
  if (value.kind == Json::Kind::array) found = "a list";
  if (value.kind == Json::Kind::object) found = "an object";
  value.fail_here("expected {}, found {}", wanted, found);
}

void write_key(Output& out, const Json& parent, const Json& item) {
  if (parent.kind != Json::Kind::object) return;
  write_json_string(out, item.key);
  out << ": ";
}

void write_indented(Output& out, const Json& value, std::size_t indent) {
  constexpr std::size_t width = 130;
  const std::string flat = written_by([&](Output& line) { write_json(line, value); });
  if (value.items.empty() || (indent > 0 && indent + value.key.size() + flat.size() <= width)) {
    out << flat;
    return;
  }
  out << flat.front();
  for (const Json& item : value.items) {
    out << (&item == value.items.data() ? "\n" : ",\n") << std::string(indent + 2, ' ');
    write_key(out, value, item);
    write_indented(out, item, indent + 2);
  }
  out << '\n' << std::string(indent, ' ') << flat.back();
}

}  // namespace

Json Json::of(std::string text) { return {Kind::string, std::move(text)}; }
Json Json::number(std::int64_t value) { return {Kind::number, std::to_string(value)}; }
Json Json::number(double value, int decimals) {
  return {Kind::number, format_real(value, decimals)};
}
Json Json::boolean(bool value) { return {Kind::boolean, value ? "true" : "false"}; }
Json Json::array() { return {Kind::array}; }
Json Json::object() { return {Kind::object}; }

Json Json::of(const Names& texts) {
  Json list = array();
  for (const std::string& each : texts) list.items.push_back(of(each));
  return list;
}

Json& Json::set(std::string_view name, Json value) {
  value.key = name;
  if (const Json* old = find(name)) {
    items[static_cast<std::size_t>(old - items.data())] = std::move(value);
  } else {
    items.push_back(std::move(value));
  }
  return *this;
}

void Json::erase(std::string_view name) {
  std::erase_if(items, [&](const Json& item) { return same_name(item.key, name); });
}

void Json::merge(const Json& patch) {
  for (const Json& change : patch.members()) {
    const Json* old = find(change.key);
    if (change.kind == Kind::null) {
      erase(change.key);
    } else if (old != nullptr && old->kind == Kind::object && change.kind == Kind::object) {
      items[static_cast<std::size_t>(old - items.data())].merge(change);
    } else {
      set(change.key, change);
    }
  }
  // What a merged object lacks is the patch's to add.
  if (patch.file) {
    file = patch.file;
    line = patch.line;
  }
}

const Json* Json::find(std::string_view name) const {
  for (const Json& item : members()) {
    if (same_name(item.key, name)) return &item;
  }
  return nullptr;
}

const Json& Json::operator[](std::string_view name) const {
  const Json* found = find(name);
  if (found == nullptr) fail_here("the key \"{}\" is missing; add it", name);
  return *found;
}

const Json& Json::optional(std::string_view name) const {
  static const Json nothing = object();
  const Json* found = find(name);
  return found != nullptr ? *found : nothing;
}

void Json::allow_keys(const Names& names) const {
  for (const Json& item : members()) {
    if (!find_name(names, item.key))
      item.fail_here("unknown key {}; {}", quote(item.key), suggest(item.key, names));
    if (find(item.key) != &item)
      item.fail_here("the key {} appears twice; remove one", quote(item.key));
  }
}

void Json::check_version() const {
  const Json* version = find("version");
  if (version != nullptr && version->integer(1, INT32_MAX) != 1) {
    version->fail_here(
        "this is format version {}, and this release reads version 1; upgrade vfdtool",
        version->text);
  }
}

const std::string& Json::string() const {
  expect(*this, Kind::string, "text in quotes");
  return text;
}

bool Json::flag() const {
  expect(*this, Kind::boolean, "true or false");
  return text == "true";
}

std::int64_t Json::integer(std::int64_t least, std::int64_t most) const {
  expect(*this, Kind::number, "a number");
  auto value = parse_integer(text);
  // Scripts write 3.0 and 1e6 for whole numbers.
  if (const auto rounded = value ? std::nullopt : parse_scaled_time(text, 0)) {
    if (parse_real(text) == static_cast<double>(rounded->count())) value = rounded->count();
  }
  if (!value || *value < least || *value > most) {
    fail_here("expected a whole number from {} to {}, found {}", least, most, text);
  }
  return *value;
}

std::size_t Json::count(std::size_t least, std::size_t most) const {
  return static_cast<std::size_t>(
      integer(static_cast<std::int64_t>(least), static_cast<std::int64_t>(most)));
}

double Json::real(double least, double most) const {
  expect(*this, Kind::number, "a number");
  const auto value = parse_real(text);
  if (!value || *value < least || *value > most) {
    fail_here("expected a number from {} to {}, found {}", least, most, text);
  }
  return *value;
}

const std::vector<Json>& Json::list() const {
  expect(*this, Kind::array, "a list");
  return items;
}

const std::vector<Json>& Json::members() const {
  expect(*this, Kind::object, "an object");
  return items;
}

Names Json::strings() const {
  if (kind == Kind::string) return {text};
  Names result;
  for (const Json& item : list()) result.push_back(item.string());
  return result;
}

std::vector<std::uint8_t> Json::hex_runs() const {
  auto values = parse_hex_runs(string());
  if (!values || values->empty())
    fail_here("expected hex bytes or runs of them, such as \"00..0F\"; found {}", quote(text));
  return std::move(*values);
}

std::size_t Json::choice(const Names& names) const {
  const auto index = find_name(names, trim(string()));
  if (!index) fail_here("unknown value {}; {}", quote(text), suggest(text, names));
  return *index;
}

std::string Json::string_or(std::string_view name, std::string_view fallback) const {
  const Json* found = find(name);
  return found != nullptr ? found->string() : std::string(fallback);
}

bool Json::flag_or(std::string_view name, bool fallback) const {
  const Json* found = find(name);
  return found != nullptr ? found->flag() : fallback;
}

std::string Json::place() const {
  return (file ? formatted("{}:{}: ", *file, line) : "") + (path.empty() ? "" : path + ": ");
}

void write_json_string(Output& out, std::string_view text) {
  out << '"';
  // "<" is escaped too, so that the same text can sit inside an HTML script element.
  const auto plain = [](char c) {
    return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<';
  };
  if (std::all_of(text.begin(), text.end(), plain)) {
    out << text << '"';
    return;
  }
  std::string escaped;
  for (const char32_t c : characters_of(text)) {
    if (c == '"' || c == '\\') escaped += '\\';
    if (c == '\n') {
      escaped += "\\n";
    } else if (c < ' ' || c == '<' || (c >= 0x7F && c < 0xA0)) {
      escaped += formatted("\\u{:04x}", static_cast<unsigned>(c));
    } else {
      append_utf8(escaped, c);
    }
  }
  out << escaped << '"';
}

void write_json(Output& out, const Json& value) {
  switch (value.kind) {
    case Json::Kind::null: out << "null"; return;
    case Json::Kind::string: write_json_string(out, value.text); return;
    case Json::Kind::boolean:
    case Json::Kind::number: out << value.text; return;
    case Json::Kind::array:
    case Json::Kind::object: break;
  }
  out << (value.kind == Json::Kind::array ? '[' : '{');
  for (const Json& item : value.items) {
    if (&item != value.items.data()) out << ", ";
    write_key(out, value, item);
    write_json(out, item);
  }
  out << (value.kind == Json::Kind::array ? ']' : '}');
}

void write_pretty_json(Output& out, const Json& value) {
  write_indented(out, value, 0);
  out << '\n';
}

}  // namespace vfdproto
