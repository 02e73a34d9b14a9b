#include "chip/table/table_parser.hpp"

#include "base/strings.hpp"
#include "chip/chip_fields.hpp"

namespace vfdproto {
namespace {

/// For pictures, each byte is a row that goes by its first bit.
MatrixSpec read_named_bits(const Json& section) {
  section.allow_keys({"bits", "is_lcd"});
  MatrixSpec matrix{.segments = words("+7 +6 +5 +4 +3 +2 +1 +0"),
                    .bits = read_name_runs(section["bits"])};
  if (matrix.bits.empty() || matrix.bits.size() > 512)
    section["bits"].fail_here("name 1 to 512 bits");
  for (std::size_t i = 0; i < matrix.bits.size(); i += 8) matrix.grids.push_back(matrix.bits[i]);
  return matrix;
}

MatrixSpec read_matrix(const Json& section) {
  if (section.find("bits") != nullptr) return read_named_bits(section);
  section.allow_keys({"grids", "segments", "bytes_per_grid", "pulse_widths", "pulse_period",
                      "usual_segments", "usual_order", "wraps", "is_lcd", "interleaved"});
  MatrixSpec matrix{read_name_runs(section["grids"]), read_name_runs(section["segments"])};
  if (matrix.grids.empty() || matrix.grids.size() > 64)
    section["grids"].fail_here("name 1 to 64 grids");
  matrix.bytes_per_grid = section["bytes_per_grid"].count(
      std::max<std::size_t>((matrix.segments.size() + 7) / 8, 1), 8);

  matrix.wraps = section.flag_or("wraps", false);
  matrix.interleaved = section.flag_or("interleaved", false);
  if (matrix.interleaved &&
      (matrix.grids.size() != 4 || matrix.segments.size() != 8 * matrix.bytes_per_grid))
    section["interleaved"].fail_here(
        "this needs four grids, and eight segments for each of their bytes");
  if (section.find("usual_segments") == nullptr) return matrix;
  const Json& usual = section["usual_segments"];
  matrix.usual_segments = read_name_runs(usual);
  const auto exists = [&](const std::string& name) { return contains(matrix.segments, name); };
  if (matrix.usual_segments.size() < 7 || matrix.usual_segments.size() > 8 ||
      !std::all_of(matrix.usual_segments.begin(), matrix.usual_segments.end(), exists)) {
    usual.fail_here("name the segments for a to g, and for dp if there is one; choices: {}",
                    summarize(matrix.segments));
  }
  if (const Json* order = section.find("usual_order"))
    matrix.usual_order_reversed = order->choice({"ascending", "descending"}) == 1;
  return matrix;
}

std::vector<double> read_duties(const Json& section) {
  std::vector<double> duties;
  if (section.find("pulse_widths") == nullptr) return duties;
  const double period = section["pulse_period"].real(1, 65536);
  for (const Json& width : section["pulse_widths"].list()) {
    if (width.kind != Json::Kind::string) {
      duties.push_back(width.real(0, period) / period);
      continue;
    }
    for (const std::uint8_t step : width.hex_runs()) duties.push_back(std::min(step / period, 1.0));
  }
  return duties;
}

void read_modes(const Json& list, const MatrixSpec& matrix, CommandTable& table) {
  for (const Json& entry : list.list()) {
    entry.allow_keys({"codes", "grids", "last_segment", "documented"});
    DisplayMode mode{.grids = static_cast<int>(entry["grids"].count(1, matrix.grids.size())),
                     .last_segment = entry.find("last_segment") != nullptr
                                         ? entry["last_segment"].choice(matrix.segments) + 1
                                         : matrix.segments.size(),
                     .documented = entry.flag_or("documented", true)};
    const CommandRow* row = table.row_setting(Setting::mode);
    if (row == nullptr) list.fail_here("no command sets \"mode\"; add one, or remove the modes");
    const auto is_mode = [](const CommandRow::Assignment& each) {
      return each.setting == Setting::mode;
    };
    const auto& assignment = *std::find_if(row->sets.begin(), row->sets.end(), is_mode);
    const unsigned most = assignment.field != 0 ? row->value_of(assignment, ~0U) : 255;
    for (const Json& code : entry["codes"].list())
      mode.codes.push_back(static_cast<unsigned>(code.count(0, most)));
    if (mode.codes.empty() || table.mode_with_grids(mode.grids) != nullptr)
      entry.fail_here("each mode needs a code, and a grid count of its own");
    table.modes.push_back(mode);
  }
}

void read_keys(const Json& section, Names& names, KeyLayout& layout) {
  section.allow_keys({"strobes", "first_strobe", "bits", "codes", "no_key", "pressed_bits"});
  const std::size_t first_strobe =
      section.find("first_strobe") != nullptr ? section["first_strobe"].count(0, 1) : 1;
  const auto add = [&](std::size_t strobe, std::size_t line, std::size_t place) {
    names.push_back(formatted("KS{}/K{}", strobe + first_strobe, line + 1));
    layout.places.push_back(static_cast<unsigned>(place));
    layout.bytes = std::max(layout.bytes, layout.no_key_code ? 1 : place / 8 + 1);
  };
  if (const Json* codes = section.find("codes")) {
    layout.no_key_code = read_byte(section["no_key"]);
    if (const Json* bits = section.find("pressed_bits")) layout.pressed_bits = read_byte(*bits);
    for (std::size_t strobe = 0; strobe < codes->list().size(); ++strobe) {
      const Bytes row = read_known_bytes(codes->items[strobe]);
      for (std::size_t line = 0; line < row.size(); ++line)
        add(strobe, line, row[line].value_or(0));
    }
  } else {
    const std::vector<Json>& rows = section["bits"].list();
    std::size_t group_bits = 8;  // The rows repeat in whole bytes.
    for (const Json& row : rows) {
      for (const Json& bit : row.list())
        group_bits = std::max(group_bits, bit.count(0, 31) / 8 * 8 + 8);
    }
    for (std::size_t strobe = 0; strobe < section["strobes"].count(1, 64) && !rows.empty();
         ++strobe) {
      const std::vector<Json>& row = rows[strobe % rows.size()].list();
      for (std::size_t line = 0; line < row.size(); ++line)
        add(strobe, line, strobe / rows.size() * group_bits + row[line].count(0, 31));
    }
  }
  if (names.empty()) section.fail_here("list at least one key");
}

Names numbered_names(std::string_view stem, std::size_t count) {
  Names names;
  while (names.size() < count) names.push_back(formatted("{}{}", stem, names.size() + 1));
  return names;
}

void read_ports(const Json& file, Chip& chip, CommandTable& table) {
  if (const Json* keys = file.find("keys")) read_keys(*keys, chip.ports[Port::keys], table.keys);
  if (const Json* leds = file.find("leds")) {
    leds->allow_keys({"count", "power_on"});
    chip.ports[Port::leds] = numbered_names("LED", (*leds)["count"].count(1, 8));
    if (const Json* power_on = leds->find("power_on")) table.power_on_leds = read_byte(*power_on);
  }
  if (chip.link->traits().has_lamp) chip.ports[Port::leds] = {"BACKLIGHT"};
  if (const Json* switches = file.find("switches"))
    chip.ports[Port::switches] = numbered_names("SW", switches->count(1, 8));
}

SettingValues read_values(const Json& section, const Chip& chip, const CommandTable& table) {
  SettingValues values;
  Names keys;
  for (const Setting setting : all_settings) {
    if (!table.has(setting) || setting == Setting::mode) continue;
    keys.emplace_back(setting_kinds[setting].key);
    std::size_t most = setting_kinds[setting].most;
    if (setting == Setting::brightness) most = table.duties.size() - 1;
    if (setting == Setting::last_grid) most = chip.matrix.grids.size() - 1;
    if (setting == Setting::line_mode) most = chip.characters.layouts.size() - 1;
    if (const Json* value = section.find(keys.back()))
      values[setting] = static_cast<unsigned>(value->count(0, most));
  }
  section.allow_keys(keys);
  return values;
}

void read_power_on(const Json& file, const Chip& chip, CommandTable& table) {
  table.power_on = read_values(file.optional("power_on"), chip, table);
  table.presumed = read_values(file.optional("presumed"), chip, table);
  if (!table.has(Setting::mode)) return;
  const Json& grids = file["power_on_grids"];
  const DisplayMode* mode =
      table.mode_with_grids(static_cast<int>(grids.count(1, chip.matrix.grids.size())));
  if (mode == nullptr) grids.fail_here("no mode has this many grids");
  table.power_on[Setting::mode] = mode->codes.front();
}

/// Zero on a link that carries bytes.
std::size_t read_word_bits(const Json& file, const Chip& chip, const CommandTable& table) {
  if (chip.link->traits().bytes) {
    if (chip.cascades) file["cascades"].fail_here("a chip that takes bytes cannot cascade");
    if (const Json* bits = file.find("word_bits"))
      bits->fail_here("this framing carries bytes, not words; remove the key");
    return 0;
  }
  const Json& value = file["word_bits"];
  const std::size_t bits = value.count(8, 32);
  if (bits % 8 != 0) value.fail_here("a word is 8, 16, 24 or 32 bits");
  if (chip.link->traits().start_bits > 0)
    file["framing"]["type"].fail_here("commands cannot follow a start bit; use latched");
  for (const CommandRow& row : table.rows) {
    const std::size_t size = row.bits.byte_count() + (row.action == Action::write ? 1 : 0);
    if (size * 8 != bits || (row.uses_memory() && row.action != Action::write)) {
      value.fail_here("the command \"{}\" is not one whole word; words can set and write",
                      row.bits.text());
    }
  }
  return bits;
}

}  // namespace

Names table_keys() {
  return {"commands",
          "word_bits",
          "power_on",
          "matrix",
          "modes",
          "power_on_grids",
          "keys",
          "leds",
          "switches",
          "font",
          "presumed_decode_mask",
          "characters",
          "busy",
          "presumed",
          "mode_turns_off",
          "reset_keeps_contents",
          "stream",
          "device"};
}

ChipLogic read_table_logic(const Json& file, Chip& chip) {
  CommandTable table;
  const Json* characters = file.find("characters");
  if (characters != nullptr) chip.characters = read_character_memory(*characters);
  if (characters == nullptr || file.find("matrix") != nullptr)
    chip.matrix = read_matrix(file["matrix"]);
  table.duties = read_duties(characters != nullptr ? *characters : file["matrix"]);
  chip.matrix.counts_grids = characters == nullptr && !file["matrix"].flag_or("is_lcd", false);
  table.mode_turns_off = file.flag_or("mode_turns_off", true);
  if (const Json* device = file.find("device"))
    table.own_device = static_cast<unsigned>(device->count(0, 7));
  table.reset_keeps_contents = file.flag_or("reset_keeps_contents", false);
  table.is_stream = file.flag_or("stream", false);
  if (const Json* busy = file.find("busy")) table.busy = read_duration(*busy);
  table.rows = read_command_rows(file["commands"]);
  table.index(chip.matrix.ram_size());
  chip.characters.ends_at_grids = table.has(Setting::mode) || table.has(Setting::last_grid);
  chip.characters.has_marks = table.row_doing(Action::mark) != nullptr;
  if (const Json* modes = file.find("modes")) read_modes(*modes, chip.matrix, table);
  read_ports(file, chip, table);
  if (const Json* font = file.find("font")) {
    table.font = read_known_bytes(*font);
    if (table.font.size() != 16)
      font->fail_here("give 16 bytes, one for each value of the low nibble");
  }
  if (const Json* mask = file.find("presumed_decode_mask"); mask != nullptr && !table.font.empty())
    table.presumed_decode_mask = static_cast<int>(mask->integer(0, 255));
  for (std::size_t i = 0; i < table.rows.size(); ++i)
    check_command_row(table.rows[i], file["commands"].items[i], chip, table);
  read_power_on(file, chip, table);
  return {{.length = read_word_bits(file, chip, table)}, std::move(table)};
}

}  // namespace vfdproto
