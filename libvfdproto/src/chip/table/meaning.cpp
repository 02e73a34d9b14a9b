#include "chip/table/meaning.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"

namespace vfdproto {
namespace {

std::string setting_words(const Chip& chip, Setting setting, unsigned value) {
  const CommandTable& table = table_of(chip);
  switch (setting) {
    case Setting::brightness:
      return formatted("brightness {} ({} % pulse width)", value,
                       format_real(table.duties[value] * 100, 1));
    case Setting::last_grid: return formatted("scan {}", counted(value + 1, "digit"));
    case Setting::decode_mask: return formatted("decode mode {:02X}", value);
    case Setting::blink: return value == 0 ? "no blink" : formatted("blink {}", value);
    case Setting::line_mode:
      return counted(static_cast<std::uint64_t>(chip.characters.layouts[value].line_count()),
                     "line");
    case Setting::unused_segments:
      return value == 0 ? "" : formatted("{} unused", counted(value, "segment line"));
    case Setting::device: return formatted("select device {}", value);
    case Setting::grid_pairs:
      return std::array{"display off", "odd grids on", "even grids on", "display on"}.at(value);
    case Setting::mode: {
      const DisplayMode* mode = table.mode_with_code(value);
      return mode == nullptr            ? ""
             : chip.characters.size > 0 ? formatted("scan {} digits", mode->grids)
                                        : formatted("{} grids, segments up to {}", mode->grids,
                                                    chip.matrix.segments[mode->last_segment - 1]);
    }
    default:
      return std::string(value != 0 ? setting_kinds[setting].when_set
                                    : setting_kinds[setting].when_clear);
  }
}

std::string own_words(const CommandRow& row, std::uint32_t command) {
  const unsigned value = row.sets.empty() ? 0 : row.value_of(row.sets.front(), command);
  std::string text = row.says[std::min<std::size_t>(value, row.says.size() - 1)];
  if (const std::size_t place = text.find("{}"); place != std::string::npos)
    text.replace(place, 2, std::to_string(value));
  return text;
}

}  // namespace

std::string words_for(const Chip& chip, const CommandRow& row, std::uint32_t command) {
  if (!row.says.empty()) return own_words(row, command);
  Names parts;
  for (const CommandRow::Assignment& each : row.sets) {
    if (!each.in_data)
      parts.push_back(setting_words(chip, each.setting, row.value_of(each, command)));
  }
  std::erase(parts, "");
  if (parts.empty()) return row.name.empty() ? "no operation" : row.name;
  return (row.name.empty() ? "" : row.name + ": ") + join(parts, ", ");
}

std::string port_words(const ChipState& state, Port port) {
  const Names names = chosen_names(state.chip->ports[port], *state.ports[port]);
  return names.empty() ? "none" : join(names, ", ");
}

std::string code_words(const Chip& chip, std::optional<std::uint8_t> code) {
  const CharacterMemory& memory = chip.characters;
  if (const auto glyph = code ? memory.glyphs.shown_by(*code) : std::nullopt)
    return formatted("glyph {}", *glyph);
  if (!code || memory.codes.at(*code) == 0) return format_bytes({code});
  std::string text = "'";
  append_utf8(text, memory.codes.at(*code));
  return text + "'";
}

}  // namespace vfdproto
