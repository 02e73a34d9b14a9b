#include "chip/catalog.hpp"

#include "base/embedded.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "io/json_reader.hpp"
#include "io/text_input.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {
namespace {

std::optional<Json> builtin_file(const std::string& name) {
  const std::string path = formatted("chips/{}.json", name);
  const auto text = embedded_text(path);
  return text ? std::optional(parse_json(*text, path)) : std::nullopt;
}

Names aliases_of(const Json& file) {
  return file.find("aliases") != nullptr ? file["aliases"].strings() : Names();
}

std::optional<Json> find_builtin(const std::string& name) {
  if (auto file = builtin_file(lower(name))) return file;
  for (const std::string& each : chip_names()) {
    auto file = builtin_file(each);
    if (file && find_name(aliases_of(*file), name)) return file;
  }
  return std::nullopt;
}

bool looks_like_path(std::string_view name) {
  return name.find_first_of("./") != std::string_view::npos;
}

Json resolve(const Json& reference, std::filesystem::path folder, Names* files, int depth) {
  if (depth > 16) reference.fail_here("chip files extend each other in a circle");
  Json file;
  if (reference.kind == Json::Kind::object) {
    file = reference;
  } else if (const std::string name(trim(reference.string())); looks_like_path(name)) {
    std::error_code ignored;
    std::filesystem::path path = path_from_utf8(name);
    if (exists(folder / path, ignored)) path = folder / path;
    if (!exists(path, ignored))
      reference.fail_here("cannot find the chip file {}; check its path", name);
    Diagnostics unheard;
    file = read_json(as_text(Input::open(path_to_utf8(path))), unheard);
    if (files != nullptr) files->push_back(path_to_utf8(path));
    folder = path.parent_path();
    if (file.find("name") == nullptr) file.set("name", Json::of(path_to_utf8(path.stem())));
  } else if (auto builtin = find_builtin(name)) {
    file = std::move(*builtin);
  } else {
    reference.fail_here("unknown chip {}; {}", quote(name),
                        suggest(name, chip_names_and_aliases()));
  }
  file.check_version();

  const Json* parent = file.find("extends");
  if (parent == nullptr) return file;
  Json merged = resolve(*parent, folder, files, depth + 1);
  for (const char* own : {"aliases", "checked", "extends", "uncommon"}) merged.erase(own);
  // An alias's caveat is the parent's own too.
  Json assumed = merged.optional("assumed");
  assumed.erase("aliases");
  merged.set("assumed", assumed);
  merged.merge(file);
  return merged;
}

/// A patch that puts `value` at a dotted `path`.
Json patch_at(const std::string& path, Json value) {
  Names keys = split(path, '.');
  for (; !keys.empty(); keys.pop_back())
    value = Json(Json::object().set(keys.back(), std::move(value)));
  return value;
}

/// From the command line, "14,15,1" is a list of numbers and "255" a number.
Json typed_value(const Json& value, const Json& option) {
  if (value.kind != Json::Kind::string) return value;
  Json list = value;
  list.kind = Json::Kind::array;
  for (const std::string& word : words(value.text, ",[]")) {
    const auto number =
        word.starts_with("0x") ? parse_unsigned(word.substr(2), 16) : parse_unsigned(word);
    if (!number)
      value.fail_here("{} is not a number. This option takes: {}", quote(word),
                      option.string_or("help", "numbers"));
    list.items.push_back(value);
    list.items.back().kind = Json::Kind::number;
    list.items.back().text = std::to_string(*number);
  }
  return list.items.size() == 1 ? list.items[0] : list;
}

Json patch_for(const Json& option, const Json& value) {
  option.allow_keys(
      {"help", "default", "values", "sets", "in_cascade", "with_latch", "with_alias"});
  const Json& values = option.optional("values");
  if (const Json* patch = values.find(trim(value.text))) return *patch;
  if (const Json* path = option.find("sets"))
    return patch_at(path->string(), typed_value(value, option));
  Names names;
  for (const Json& each : values.members()) names.push_back(each.key);
  value.fail_here("unknown value {}; {}", quote(value.text), suggest(value.text, names));
}

}  // namespace

Names chip_names() { return embedded_names("chips"); }

Names chip_names_and_aliases() {
  Names names = chip_names();
  for (const std::string& name : chip_names()) {
    for (const std::string& alias : aliases_of(builtin_file(name).value_or(Json::object())))
      names.push_back(alias);
  }
  return names;
}

Json find_chip_description(const Json& reference, const std::filesystem::path& folder,
                           Names* files) {
  return resolve(reference, folder, files, 0);
}

bool is_builtin_chip(const Json& reference) {
  return reference.kind == Json::Kind::string && !looks_like_path(reference.text);
}

Names option_names(const Json& description) {
  Names names;
  for (const Json& option : description.optional("options").members()) names.push_back(option.key);
  return names;
}

void choose_options_for(const Json& description, std::string_view condition, Json& chosen) {
  for (const Json& option : description.optional("options").members()) {
    const Json* value = option.find(condition);
    if (value != nullptr && chosen.find(option.key) == nullptr) chosen.set(option.key, *value);
  }
}

void choose_options_for_alias(const Json& description, std::string_view alias, Json& chosen) {
  for (const Json& option : description.optional("options").members()) {
    const Json* value = option.optional("with_alias").find(trim(alias));
    if (value != nullptr && chosen.find(option.key) == nullptr) chosen.set(option.key, *value);
  }
}

Chip make_chip(Json description, const Json& chosen) {
  const Json options = description.optional("options");
  for (const Json& value : chosen.members()) {
    if (options.find(value.key) != nullptr) continue;
    value.fail_here("{} has no option {}; {}", description["name"].string(), quote(value.key),
                    suggest(value.key, option_names(description)));
  }
  for (const Json& option : options.members()) {
    const Json* value = chosen.find(option.key);
    if (value == nullptr) value = option.find("default");
    if (value != nullptr) description.merge(patch_for(option, *value));
  }
  return Chip(description);
}

}  // namespace vfdproto
