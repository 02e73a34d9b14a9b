#include "chip/settings.hpp"

#include <cmath>

#include "base/strings.hpp"
#include "chip/chip_logic.hpp"

namespace vfdproto {
namespace {

int nearest_step(const CommandTable& table, double duty) {
  const std::vector<double>& duties = table.duties;
  if (duty == 1) return static_cast<int>(table.brightest_step());
  const auto nearer = [duty](double a, double b) {
    return std::abs(a - duty) < std::abs(b - duty);
  };
  const auto step = std::min_element(duties.begin(), duties.end(), nearer);
  return static_cast<int>(step - duties.begin());
}

bool can_scan(const Chip& chip, int grids) {
  const CommandTable& table = table_of(chip);
  if (table.has(Setting::mode)) return table.mode_with_grids(grids) != nullptr;
  if (table.has(Setting::last_grid))
    return grids <= static_cast<int>(table.most(Setting::last_grid)) + 1;
  return chip.matrix.counts_grids && grids == std::ssize(chip.matrix.grids);
}

void check_settings(const Chip& chip, const Settings& settings) {
  const CommandTable& table = table_of(chip);
  const auto steps = std::ssize(table.duties);
  if (const int step = settings.brightness.value_or(0);
      settings.brightness.known() && (step < 0 || step >= steps)) {
    if (steps == 0) fail("the {} has no brightness steps; remove the setting", chip.name);
    fail("brightness {} is out of range; the {} has 0 to {}", step, chip.name, steps - 1);
  }
  Names choices;
  for (int grids = 1; grids <= std::ssize(chip.matrix.grids); ++grids) {
    if (can_scan(chip, grids)) choices.push_back(std::to_string(grids));
  }
  if (settings.grids.known() && !contains(choices, std::to_string(*settings.grids))) {
    fail("the {} cannot scan {} grids; choices: {}", chip.name, *settings.grids,
         choices.empty() ? "none" : join(choices, ", "));
  }
  if (const int mask = settings.decode_mask.value_or(0);
      mask != 0 && (mask < 0 || mask > 255 || !table.has(Setting::decode_mask))) {
    fail("the {} has no decode_mask {}; remove it", chip.name, mask);
  }
}

/// Zero or false asks for nothing, and suits any chip.
void check_text_settings(const Chip& chip, const Settings& settings) {
  const CommandTable& table = table_of(chip);
  const CharacterMemory& characters = chip.characters;
  const LineLayout* layout = characters.size > 0 ? &characters.layout(settings) : nullptr;
  const auto require = [&chip](std::string_view name, int value, bool possible) {
    if (value != 0 && (value < 0 || !possible))
      fail("the {} cannot take {} {}; correct it, or remove it", chip.name, name, value);
  };
  const int lines = settings.lines.value_or(0);
  const int shift = settings.shift.value_or(0);
  const int blink = settings.blink.value_or(0);
  const int cursor_at = settings.cursor_at.value_or(0);
  require("lines", lines, layout != nullptr && layout->line_count() == lines);
  require("shift", shift, table.shifts() && shift < static_cast<int>(layout->line_length()));
  require("blink", blink, blink <= static_cast<int>(table.most(Setting::blink)));
  require("cursor", settings.cursor.value_or(false) ? 1 : 0, table.has(Setting::cursor));
  require("cursor_at", cursor_at,
          layout != nullptr && layout->has(static_cast<std::size_t>(cursor_at)));
}

}  // namespace

bool lights_all(const Chip& chip, const Settings& settings) {
  return settings.test.value_or(false) && table_of(chip).has(Setting::show_all);
}

Field<double> duty_of(const Chip& chip, const Settings& settings) {
  const std::vector<double>& duties = table_of(chip).duties;
  if (lights_all(chip, settings))
    return duties.empty() ? 1 : duties[table_of(chip).brightest_step()];
  if (!settings.on.value_or(true)) return 0.0;
  if (duties.empty()) return settings.on.known() ? Field<double>(1.0) : unknown;
  if (!settings.brightness.known()) return unknown;
  return duties[static_cast<std::size_t>(*settings.brightness)];
}

int usual_grids(const Chip& chip, std::size_t grids, std::size_t segments) {
  const CommandTable& table = table_of(chip);
  if (!chip.matrix.counts_grids) {
    // Grids that the glass lacks would only dim it.
    for (auto count = static_cast<int>(std::max<std::size_t>(grids, 1));
         count <= std::ssize(chip.matrix.grids); ++count) {
      if (can_scan(chip, count)) return count;
    }
    return 0;
  }
  const DisplayMode* power_on = table.mode_with_code(table.power_on[Setting::mode]);
  int best = 0;
  for (const DisplayMode& mode : table.modes) {
    if (static_cast<std::size_t>(mode.grids) < grids || mode.last_segment < segments) continue;
    if (&mode == power_on) return mode.grids;
    best = std::max(best, mode.grids);
  }
  if (best > 0) return best;
  return power_on != nullptr ? power_on->grids : static_cast<int>(chip.matrix.grids.size());
}

Settings completed(const Chip& chip, Settings settings, double duty, int grids) {
  const CommandTable& table = table_of(chip);
  if (!settings.on.present()) settings.on = duty > 0;
  if (!settings.brightness.present() && !table.duties.empty())
    settings.brightness = nearest_step(table, duty);
  if (!settings.grids.present() && grids > 0) settings.grids = grids;
  if (!settings.decode_mask.present()) settings.decode_mask = 0;
  if (table.duties.empty() && duty > 0 && duty < 1)
    fail("the {} cannot be dimmed; remove the duty", chip.name);
  if (!settings.blink.present()) settings.blink = 0;
  if (!settings.shift.present()) settings.shift = 0;
  if (!settings.cursor.present()) settings.cursor = false;
  check_settings(chip, settings);
  check_text_settings(chip, settings);
  return settings;
}

}  // namespace vfdproto
