#include "base/strings.hpp"
#include "chip/table/table_parser.hpp"

namespace vfdproto {
namespace {

CommandRow::Assignment read_assignment(const Json& value, Setting setting, const BitPattern& bits) {
  if (value.kind == Json::Kind::number)
    return {setting, 0, static_cast<unsigned>(value.count(0, setting_kinds[setting].most))};
  const std::string& letter = value.string();
  if (letter.size() != 1 || !is_letter(letter[0]) || letter == "x" || !bits.has(letter[0])) {
    value.fail_here("expected a number, or a letter of \"{}\"; found {}", bits.text(),
                    quote(letter));
  }
  if (bits.value_count(letter[0]) - 1 > setting_kinds[setting].most)
    value.fail_here("the field '{}' has too many bits for this setting", letter);
  return {setting, letter[0]};
}

CommandRow read_row(const Json& entry) {
  Names keys{"bits", "does", "memory", "first_address", "name", "says"};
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
  if (const Json* says = entry.find("says")) row.says = says->strings();
  for (const Setting setting : all_settings) {
    if (const Json* value = entry.find(setting_kinds[setting].key))
      row.sets.push_back(read_assignment(*value, setting, row.bits));
  }
  return row;
}

void check_memory(const CommandRow& row, const Json& place, const Chip& chip) {
  if (row.memory != Memory::ram) {
    if (chip.ports[port_of(row.memory)].empty())
      place["memory"].fail_here("the file has no \"{}\"; add that section", place["memory"].text);
    if (row.action != (row.memory == Memory::leds ? Action::write : Action::read))
      place["does"].fail_here("LEDs are written, and keys and switches are read");
  } else if (row.action == Action::read) {
    place["does"].fail_here("only keys and switches are read within their command");
  } else if (row.action == Action::set_address || row.action == Action::write) {
    if (!row.bits.has('a') || row.bits.value_count('a') < row.first_address + chip.ram_size())
      place["bits"].fail_here("too few address bits ('a') for {} bytes of RAM", chip.ram_size());
    if (row.action == Action::write && row.bits.byte_count() > 1)
      place["bits"].fail_here("give only the byte with the address; the value follows it");
  }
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
  check_memory(row, place, chip);
  for (const CommandRow::Assignment& each : row.sets) {
    const std::size_t values = row.value_of(each, ~0U) + 1;
    const auto require = [&](Setting setting, bool holds, std::string_view need) {
      if (each.setting == setting && !holds)
        place[setting_kinds[setting].key].fail_here("{}", need);
    };
    require(Setting::brightness,
            each.field == 0 ? values <= table.duties.size() : values == table.duties.size(),
            formatted("the field must count the {} brightness steps of \"pulse_widths\"",
                      table.duties.size()));
    require(Setting::mode, !table.modes.empty(), "the file has no \"modes\"; list them");
    require(Setting::last_grid, values <= chip.matrix.grids.size(),
            "the field counts more grids than the matrix has");
    require(Setting::decode_mask, !table.font.empty(),
            "the file has no \"font\"; give its 16 bytes");
  }
}

}  // namespace vfdproto
