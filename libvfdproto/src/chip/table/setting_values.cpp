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
  if (table.has(Setting::brightness))
    settings.brightness = field_for<int>(values[Setting::brightness]);
  if (table.has(Setting::mode)) {
    const DisplayMode* mode = table.mode_with_code(values[Setting::mode]);
    settings.grids = mode != nullptr ? Field<int>(mode->grids) : unknown;
  } else if (table.has(Setting::last_grid)) {
    settings.grids = field_for<int>(values[Setting::last_grid], 1);
  } else if (!chip.matrix.grids.empty()) {
    settings.grids = static_cast<int>(chip.matrix.grids.size());
  }
  if (table.has(Setting::decode_mask))
    settings.decode_mask = field_for<int>(values[Setting::decode_mask]);
  if (values[Setting::test] == 1U || values[Setting::show_all] == 1U) settings.test = true;
  return settings;
}

SettingValues values_from(const Chip& chip, const Settings& settings) {
  SettingValues values;
  for (const Setting setting : all_settings) values[setting] = setting_kinds[setting].usual;
  values[Setting::on] = value_for(settings.on);
  values[Setting::brightness] = value_for(settings.brightness);
  if (const DisplayMode* mode = table_of(chip).mode_with_grids(settings.grids.value_or(0)))
    values[Setting::mode] = mode->codes.front();
  values[Setting::last_grid] = value_for(settings.grids, 1);
  values[Setting::decode_mask] = value_for(settings.decode_mask);
  values[Setting::test] = values[Setting::show_all] = settings.test.value_or(false) ? 1 : 0;
  return values;
}

}  // namespace vfdproto
