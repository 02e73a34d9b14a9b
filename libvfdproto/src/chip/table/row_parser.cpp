#include "base/strings.hpp"
#include "chip/chip_fields.hpp"
#include "chip/table/table_parser.hpp"

namespace vfdproto {
namespace {

CommandRow::Assignment read_assignment(const Json& value, Setting setting, const BitPattern& bits) {
  if (value.kind == Json::Kind::number)
    return {setting, 0, static_cast<unsigned>(value.count(0, setting_kinds[setting].most))};
  if (value.string() == "data" && setting == Setting::brightness)
    return {.setting = setting, .constant = 3, .in_data = true};
  const bool inverted = value.text.starts_with('!');
  const std::string letter = value.text.substr(inverted ? 1 : 0);
  if (letter.size() != 1 || !is_letter(letter[0]) || letter == "x" || !bits.has(letter[0])) {
    value.fail_here("expected a number, or a letter of \"{}\"; found {}", bits.text(),
                    quote(letter));
  }
  if (!inverted && bits.value_count(letter[0]) - 1 > setting_kinds[setting].most)
    value.fail_here("the field '{}' has too many bits for this setting", letter);
  return {setting, letter[0], 0, inverted};
}

CommandRow read_row(const Json& entry) {
  Names keys{"bits", "does", "memory", "first_address", "name",
             "says", "by",   "busy",   "value",         "usual_bits"};
  for (const SettingKind& kind : setting_kinds.values) keys.emplace_back(kind.key);
  entry.allow_keys(keys);

  CommandRow row{.bits = BitPattern(entry["bits"]),
                 .action = static_cast<Action>(entry["does"].choice(action_names())),
                 .name = entry.string_or("name", "")};
  if (row.uses_memory()) {
    row.memory = static_cast<Memory>(entry["memory"].choice(memory_names()));
  } else if (const Json* memory = entry.find("memory")) {
    memory->fail_here("this action uses no memory; remove the key");
  }
  if (const Json* first = entry.find("first_address"))
    row.first_address = static_cast<unsigned>(first->count(0, 255));
  if (row.action == Action::shift || row.action == Action::step_address)
    row.by = static_cast<int>(entry["by"].integer(-1, 1));
  if (const Json* busy = entry.find("busy")) row.busy = read_duration(*busy);
  if (entry.find("value") != nullptr || row.action == Action::mark)
    row.value = read_byte(entry["value"]);
  if (const Json* usual = entry.find("usual_bits")) {
    for (const auto& byte : read_known_bytes(*usual))
      row.usual_bits = row.usual_bits << 8 | byte.value_or(0);
  }
  if (const Json* says = entry.find("says")) row.says = says->strings();
  for (const Setting setting : all_settings) {
    if (const Json* value = entry.find(setting_kinds[setting].key))
      row.sets.push_back(read_assignment(*value, setting, row.bits));
  }
  return row;
}

/// How many addresses the row's field must reach; 0 if the chip lacks the memory.
std::size_t size_of(Memory memory, const Chip& chip) {
  if (is_port(memory)) return chip.ports[port_of(memory)].empty() ? 0 : 1;
  if (memory == Memory::glyphs)
    return chip.characters.glyphs.size() / chip.characters.glyphs.address_step();
  if (memory == Memory::characters) return chip.characters.size;
  return memory == Memory::ram ? chip.matrix.ram_size() : 1;
}

/// The actions that can name `memory`.
std::vector<Action> actions_on(Memory memory) {
  switch (memory) {
    case Memory::ram: return {Action::set_address, Action::write, Action::select};
    case Memory::keys: return {Action::read, Action::set_address};
    case Memory::leds: return {Action::write};
    case Memory::switches: return {Action::read};
    case Memory::characters:
      return {Action::set_address, Action::clear, Action::write, Action::select};
    case Memory::selected: return {Action::set_address};
    default: return {Action::set_address, Action::select};
  }
}

void check_memory(const CommandRow& row, const Json& place, const Chip& chip) {
  const std::string& name = place["memory"].text;
  const std::size_t size = size_of(row.memory, chip);
  if (size == 0)
    place["memory"].fail_here("the file has no \"{}\"; add that section",
                              row.memory == Memory::ram ? "matrix" : name);
  if (const std::vector<Action> actions = actions_on(row.memory); !contains(actions, row.action)) {
    Names choices;
    for (const Action action : actions)
      choices.push_back(action_names()[static_cast<std::size_t>(action)]);
    place["does"].fail_here("this cannot be done to \"{}\"; choices: {}", name,
                            join(choices, ", "));
  }
  // With no field, a command goes to the first character.
  const bool needs_field =
      row.action != Action::select &&
      (row.memory == Memory::ram || row.memory == Memory::glyphs || row.memory == Memory::selected);
  const std::size_t skipped = row.memory == Memory::characters ? 0 : row.first_address;
  if ((needs_field && !row.bits.has('a')) ||
      (row.bits.has('a') && row.bits.value_count('a') < skipped + size))
    place["bits"].fail_here("too few address bits ('a') for {} bytes of RAM", size);
  if (row.memory == Memory::ram && row.action == Action::write && row.bits.byte_count() > 1)
    place["bits"].fail_here("give only the byte with the address; the value follows it");
}

}  // namespace

std::vector<CommandRow> read_command_rows(const Json& commands) {
  if (commands.list().empty() || commands.items.size() > 256)
    commands.fail_here("list 1 to 256 commands");
  std::vector<CommandRow> rows;
  for (const Json& entry : commands.items) rows.push_back(read_row(entry));
  return rows;
}

void check_command_row(const CommandRow& row, const Json& place, const Chip& chip,
                       const CommandTable& table) {
  if (row.uses_memory()) check_memory(row, place, chip);
  const bool has_characters = chip.characters.size > 0;
  if (row.action == Action::mark &&
      (!has_characters || chip.matrix.grids.size() < chip.characters.size ||
       chip.matrix.bytes_per_grid != 1))
    place["does"].fail_here(
        "a mark needs \"characters\", and a \"matrix\" with a grid of one byte for each");
  if (!has_characters && (row.action == Action::shift || row.action == Action::step_address))
    place["does"].fail_here("the file has no \"characters\"; add that section");
  for (const CommandRow::Assignment& each : row.sets) {
    const std::size_t values = row.most_of(each) + 1;
    const auto require = [&](Setting setting, bool holds, std::string_view need) {
      if (each.setting == setting && !holds)
        place[setting_kinds[setting].key].fail_here("{}", need);
    };
    require(Setting::brightness,
            each.field == 0 ? values <= table.duties.size() : values == table.duties.size(),
            formatted("the field must count the {} brightness steps of \"pulse_widths\"",
                      table.duties.size()));
    require(Setting::line_mode, values <= chip.characters.layouts.size(),
            "the field counts more modes than \"line_modes\" lists");
    for (const Setting setting : {Setting::shift, Setting::shift_on_write, Setting::cursor})
      require(setting, has_characters, "the file has no \"characters\"; add that section");
    require(Setting::unused_segments, values <= chip.matrix.segments.size(),
            "the matrix has too few segments for this");
    require(Setting::mode, !table.modes.empty(), "the file has no \"modes\"; list them");
    require(Setting::last_grid, values <= chip.matrix.grids.size(),
            "the field counts more grids than the matrix has");
    require(Setting::decode_mask, !table.font.empty(),
            "the file has no \"font\"; give its 16 bytes");
  }
}

}  // namespace vfdproto
