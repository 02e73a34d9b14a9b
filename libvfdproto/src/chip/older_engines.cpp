#include "chip/older_engines.hpp"

#include "base/strings.hpp"
#include "bus/bit_pattern.hpp"
#include "bus/link.hpp"

namespace vfdproto {
namespace {

void allow_keys(const Json& file, Names keys, const Names& more) {
  keys.insert(keys.end(), more.begin(), more.end());
  file.allow_keys(keys);
}

void require_framing(const Json& file, bool bytes) {
  const LinkPtr link = read_link(file["framing"]);
  if (link->traits().bytes.has_value() == bytes && link->traits().start_bits == 0) return;
  file["framing"]["type"].fail_here(
      "this framing does not suit the engine: command-bytes takes strobed or two-wire, and "
      "register-file takes latched");
}

/// A row that reports its mistakes at `source`. Each of `fields` is a key and its text.
Json row_at(const Json& source, const std::string& bits,
            std::initializer_list<std::pair<const char*, const char*>> fields) {
  Json row{
      .kind = Json::Kind::object, .path = source.path, .file = source.file, .line = source.line};
  const auto add = [&](const char* key, const std::string& text) {
    row.set(key, {.kind = Json::Kind::string,
                  .text = text,
                  .path = source.path,
                  .file = source.file,
                  .line = source.line});
  };
  add("bits", bits);
  for (const auto& [key, text] : fields) {
    const bool absent_letter = std::string_view(text).size() == 1 && !contains(bits, text[0]);
    if (!absent_letter) add(key, text);
  }
  return row;
}

/// `bits` with `value` in place of the letter `field`.
std::string filled(std::string bits, char field, std::size_t value) {
  for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) {
    if (*bit != field) continue;
    *bit = static_cast<char>('0' + value % 2);
    value /= 2;
  }
  return bits;
}

const std::string& pattern_text(const Json& value, std::string_view required,
                                std::string_view optional = "") {
  const std::string& text = value.string();
  const std::string letters = formatted("01x{}{}", required, optional);
  if (text.size() != 8 || text.find_first_not_of(letters) != std::string::npos) {
    value.fail_here("expected eight of the characters \"{}\", high bit first; found {}", letters,
                    quote(text));
  }
  for (const char field : required) {
    if (!contains(text, field)) value.fail_here("the field '{}' is missing", field);
  }
  return text;
}

void refuse_overlap(const Json& commands) {
  std::vector<BitPattern> patterns;
  for (const Json& command : commands.members()) {
    if (!same_name(command.key, "operations")) patterns.emplace_back(command);
  }
  for (unsigned byte = 0; byte < 256; ++byte) {
    const auto fits = [byte](const BitPattern& bits) {
      return bits.matches(static_cast<std::uint8_t>(byte));
    };
    if (std::count_if(patterns.begin(), patterns.end(), fits) > 1)
      commands.fail_here("the byte {:02X} fits two commands", byte);
  }
}

Json data_setting(const Json& source, const std::string& bits, const char* action,
                  bool writing = false) {
  return row_at(source, bits,
                {{"does", action}, {"name", "data setting"}, {"test", "t"}, {"fixed_address", "f"}})
      .set("writing", Json::number(writing ? 1 : 0));
}

void translate_command_bytes(Json& file) {
  const Json commands = file["commands"];
  commands.allow_keys({"mode", "data", "control", "address", "operations"});
  const Json& data = commands["data"];
  const Json& operations = commands["operations"];
  operations.allow_keys({"write_ram", "write_leds", "read_keys", "read_switches"});
  const std::string& data_bits = pattern_text(data, "", "tfo");
  const auto data_bits_for = [&](const char* operation) {
    return filled(data_bits, 'o',
                  operations[operation].count(0, BitPattern(data).value_count('o') - 1));
  };

  Json rows = Json::array();
  if (const Json* mode = commands.find("mode")) {
    rows.items.push_back(row_at(*mode, pattern_text(*mode, "m"),
                                {{"does", "set"}, {"name", "display mode"}, {"mode", "m"}}));
  } else {
    file.erase("modes");
  }
  rows.items.push_back(data_setting(data, data_bits_for("write_ram"), "set", true));
  rows.items.push_back(row_at(commands["address"], pattern_text(commands["address"], "a"),
                              {{"does", "set-address"}, {"memory", "ram"}}));
  rows.items.push_back(row_at(commands["control"], pattern_text(commands["control"], "dp"),
                              {{"does", "set"}, {"on", "d"}, {"brightness", "p"}}));
  for (const auto& [operation, action, memory] :
       {std::array{"write_leds", "write", "leds"}, std::array{"read_switches", "read", "switches"},
        std::array{"read_keys", "read", "keys"}}) {
    if (operations.find(operation) == nullptr) {
      file.erase(memory);
    } else {
      static_cast<void>(file[memory]);  // The operation needs its section.
      rows.items.push_back(
          data_setting(data, data_bits_for(operation), action).set("memory", Json::of(memory)));
    }
  }
  rows.items.push_back(data_setting(data, data_bits, "undefined"));
  refuse_overlap(commands);

  Json power_on = Json::object().set("writing", Json::number(1));
  for (const char* setting : {"on", "brightness"}) power_on.set(setting, Json::number(0));
  file.set("commands", rows).set("power_on", power_on);
}

void translate_register_file(Json& file) {
  const Json registers = file["registers"];
  registers.allow_keys({"no_op", "first_digit", "decode_mode", "intensity", "scan_limit",
                        "shutdown", "test", "font", "presumed_decode_mask"});
  const auto write = [&](const char* key, const char* value_bits, const char* setting) {
    const std::string bits = filled("xxxxaaaa", 'a', registers[key].count(0, 15)) + value_bits;
    return row_at(registers[key], bits,
                  {{"does", *setting != 0 ? "set" : "nothing"}, {setting, "v"}});
  };
  const Json& first_digit = registers["first_digit"];
  Json rows = Json::array();
  rows.items = {
      write("test", "xxxxxxxv", "show_all"),
      write("decode_mode", "vvvvvvvv", "decode_mask"),
      write("scan_limit", "xxxxxvvv", "last_grid"),
      write("intensity", "xxxxvvvv", "brightness").set("says", Json::of("brightness {}")),
      row_at(first_digit, "xxxxaaaa", {{"does", "write"}, {"memory", "ram"}})
          .set("first_address", first_digit),
      write("shutdown", "xxxxxxxv", "on").set("says", Json::of(Names{"shut down", "display on"})),
      write("no_op", "xxxxxxxx", ""),
      row_at(registers, "xxxxaaaavvvvvvvv", {{"does", "undefined"}}),
  };

  Json power_on = Json::object();
  for (const char* setting : {"on", "brightness", "last_grid", "decode_mask"})
    power_on.set(setting, Json::number(0));
  file.erase("registers");
  file.set("commands", rows)
      .set("power_on", power_on)
      .set("word_bits", Json::number(16))
      .set("font", registers["font"]);
  if (const Json* mask = registers.find("presumed_decode_mask"))
    file.set("presumed_decode_mask", *mask);
}

}  // namespace

Json with_command_table(Json file, const Names& common_keys) {
  const std::string engine = lower(trim(file["engine"].string()));
  if (engine == "command-bytes") {
    allow_keys(file, common_keys,
               {"matrix", "commands", "modes", "power_on_grids", "keys", "leds", "switches"});
    require_framing(file, true);
    translate_command_bytes(file);
  } else if (engine == "register-file") {
    allow_keys(file, common_keys, {"matrix", "registers"});
    require_framing(file, false);
    translate_register_file(file);
  } else {
    return file;
  }
  return std::move(file.set("engine", Json::of("command-table")));
}

}  // namespace vfdproto
