#include "chip/table/setting_values.hpp"

namespace vfdproto {
namespace {

template <class T>
Field<T> field_for(std::optional<unsigned> value, unsigned offset = 0) {
  return value ? Field<T>(static_cast<T>(*value + offset)) : Field<T>(unknown);
}

template <class T>
std::optional<unsigned> value_for(const Field<T>& field, unsigned offset = 0) {
  return field.known() ? std::optional(static_cast<unsigned>(*field) - offset) : std::nullopt;
}

}  // namespace

Settings settings_from(const Chip& chip, const SettingValues& values) {
  const CommandTable& table = table_of(chip);
  Settings settings;
  settings.on = table.has(Setting::on) ? field_for<bool>(values[Setting::on]) : true;
  if (table.has(Setting::grid_pairs)) settings.on = field_for<bool>(values[Setting::grid_pairs]);
  if (table.is_dark_by_dimming()) settings.on = field_for<bool>(values[Setting::brightness]);
  if (table.has(Setting::running) && settings.on.value_or(true) && values[Setting::running] != 1U)
    settings.on = field_for<bool>(values[Setting::running]);
  if (table.has(Setting::brightness))
    settings.brightness = field_for<int>(values[Setting::brightness]);
  if (table.has(Setting::mode)) {
    const DisplayMode* mode = table.mode_with_code(values[Setting::mode]);
    settings.grids = mode != nullptr ? Field<int>(mode->grids) : unknown;
  } else if (table.has(Setting::last_grid)) {
    settings.grids = field_for<int>(values[Setting::last_grid], 1);
  } else if (chip.matrix.counts_grids) {
    settings.grids = static_cast<int>(chip.matrix.grids.size());
  }
  if (table.has(Setting::decode_mask))
    settings.decode_mask = field_for<int>(values[Setting::decode_mask]);
  if (values[Setting::test] == 1U || values[Setting::show_all] == 1U) settings.test = true;
  if (table.has(Setting::blink)) settings.blink = field_for<int>(values[Setting::blink]);
  if (table.has(Setting::cursor)) settings.cursor = field_for<bool>(values[Setting::cursor]);
  if (table.shifts()) settings.shift = field_for<int>(values[Setting::shift]);
  if (table.has(Setting::line_mode)) {
    const auto mode = values[Setting::line_mode];
    settings.lines = mode ? Field<int>(chip.characters.layouts[*mode].line_count()) : unknown;
  }
  return settings;
}

SettingValues values_from(const Chip& chip, const Settings& settings) {
  SettingValues values;
  for (const Setting setting : all_settings) values[setting] = setting_kinds[setting].usual;
  values[Setting::on] = value_for(settings.on);
  values[Setting::device] = table_of(chip).own_device;
  values[Setting::brightness] = value_for(settings.brightness);
  if (settings.on.known()) values[Setting::grid_pairs] = *settings.on ? 3 : 0;
  if (table_of(chip).is_dark_by_dimming() && !settings.on.value_or(true))
    values[Setting::brightness] = 0;
  if (const DisplayMode* mode = table_of(chip).mode_with_grids(settings.grids.value_or(0)))
    values[Setting::mode] = mode->codes.front();
  values[Setting::last_grid] = value_for(settings.grids, 1);
  values[Setting::decode_mask] = value_for(settings.decode_mask);
  values[Setting::test] = values[Setting::show_all] = settings.test.value_or(false) ? 1 : 0;
  values[Setting::blink] = value_for(settings.blink);
  values[Setting::cursor] = value_for(settings.cursor);
  values[Setting::shift] = value_for(settings.shift);
  const CharacterMemory& characters = chip.characters;
  // RAM means little without a line mode, so the usual one is sent in place of an unknown one.
  if (characters.size > 0)
    values[Setting::line_mode] =
        static_cast<unsigned>(&characters.layout(settings) - characters.layouts.data());
  return values;
}

}  // namespace vfdproto
