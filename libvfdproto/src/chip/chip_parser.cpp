// The sections that every chip file has, and those of a shift register.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "chip/chip_fields.hpp"
#include "chip/older_engines.hpp"
#include "chip/table/table_parser.hpp"

namespace vfdproto {
namespace {

Frequency read_frequency(const Json& value) {
  const auto rate = parse_frequency(value.string());
  if (!rate || rate->hertz < 1)
    value.fail_here("expected a rate such as \"250kHz\", found {}", quote(value.text));
  return *rate;
}

Timing read_timing(const Json& section, const Json& assumed) {
  Names keys;
  for (const LimitNames& names : limit_names.values) keys.emplace_back(names.key);
  section.allow_keys(keys);
  Timing timing;
  for (const Limit limit : all_limits) {
    const std::string key(limit_names[limit].key);
    const Json* value = section.find(key);
    if (value == nullptr) continue;
    const Time time =
        key.starts_with("max_") ? period_of(read_frequency(*value)) : read_duration(*value);
    timing[limit] = {time,
                     assumed.find("timing") != nullptr || assumed.find("timing." + key) != nullptr};
  }
  return timing;
}

std::vector<std::size_t> read_positions(const Json& order, std::size_t outputs,
                                        std::size_t length) {
  const std::size_t spare = length - outputs;
  std::vector<std::size_t> positions;
  if (order.kind == Json::Kind::string) {
    const bool ascending = order.choice({"ascending", "descending"}) == 0;
    for (std::size_t i = 0; i < outputs; ++i)
      positions.push_back(ascending ? spare + i : length - 1 - i);
    return positions;
  }
  if (order.list().size() != outputs)
    order.fail_here("expected {} entries, one for each output; found {}", outputs,
                    order.items.size());
  for (const Json& item : order.items) {
    const std::size_t position = item.count(spare, length - 1);
    if (contains(positions, position)) {
      item.fail_here("bit {} is used twice; the list must be a permutation of {} to {}", position,
                     spare, length - 1);
    }
    positions.push_back(position);
  }
  return positions;
}

ShiftRegisterSpec read_shift_register(const Json& section, Chip& chip) {
  const std::size_t start_bits = chip.link->traits().start_bits;
  section.allow_keys(
      {"length", "outputs", "order", "clears_on_load", "clear_at_power_on", "single_clocks"});
  ShiftRegisterSpec spec;
  chip.outputs = read_name_runs(section["outputs"]);
  if (chip.outputs.empty()) section["outputs"].fail_here("name at least one output");
  const std::size_t least = chip.outputs.size() + start_bits;
  spec.length = section.find("length") != nullptr ? section["length"].count(least, 2048) : least;
  spec.positions = read_positions(section["order"], chip.outputs.size(), spec.length);
  spec.clears_on_load = section.flag_or("clears_on_load", false) || start_bits > 0;
  spec.clear_at_power_on = section.flag_or("clear_at_power_on", false);
  spec.single_clocks = section.flag_or("single_clocks", false);
  return spec;
}

AnalogDimming read_analog_dimming(const Json& section) {
  section.allow_keys({"active", "period_counts", "rate", "counts", "threshold_volts",
                      "offset_volts", "tolerance"});
  AnalogDimming dimming{
      .active = section.flag_or("active", false),
      .period_counts = static_cast<int>(section["period_counts"].integer(2, 1'000'000)),
      .rate = read_frequency(section["rate"]),
      .offset = {section["offset_volts"].real(0, 10)},
      .tolerance = section["tolerance"].real(0, 1)};
  for (const Json& count : section["counts"].list())
    dimming.counts.push_back(static_cast<int>(count.integer(1, dimming.period_counts)));
  for (const Json& volts : section["threshold_volts"].list())
    dimming.thresholds.push_back({volts.real(0, 100)});
  if (dimming.thresholds.size() + 1 != dimming.counts.size())
    section["threshold_volts"].fail_here("give one threshold between each two counts");
  return dimming;
}

Names read_subset(const Json& value, const Names& all) {
  Names names = read_name_runs(value);
  for (const std::string& name : names) {
    if (!contains(all, name)) value.fail_here("no output {}; {}", quote(name), suggest(name, all));
  }
  return names;
}

BlankSpec read_blank(const Json& section, const Names& outputs) {
  section.allow_keys({"dark_when", "outputs", "analog_dimming"});
  BlankSpec blank{.dark_when_high = section["dark_when"].choice({"low", "high"}) == 1};
  const Names gated =
      section.find("outputs") != nullptr ? read_subset(section["outputs"], outputs) : Names();
  for (const std::string& output : outputs)
    blank.gated.push_back(gated.empty() || contains(gated, output));
  if (const Json* analog = section.find("analog_dimming"))
    blank.analog = read_analog_dimming(*analog);
  return blank;
}

void read_pins(const Json& section, Chip& chip) {
  Names keys;
  for (const Role role : all_roles) keys.emplace_back(name_of(role));
  section.allow_keys(keys);
  for (const Role role : all_roles) {
    const bool needed = chip.link->traits().draws(role) || (role == Role::blank && chip.blank);
    if (!needed && section.find(name_of(role)) == nullptr) continue;
    const Json& names = section[name_of(role)];
    chip.pin_names[role] = names.strings();
    if (chip.pin_names[role].empty()) names.fail_here("name the pin");
    const LinkTraits& link = chip.link->traits();
    if (role == Role::reset &&
        (link.pins[role] == PinUse::unused || (chip.has_settings() && !link.bytes)))
      names.fail_here("a reset pin is not modelled for this kind of chip; remove it");
    if (role == Role::blank && !chip.blank)
      names.fail_here("a blank pin needs a \"blank\" section, and a shift register");
  }
}

}  // namespace

Chip::Chip(const Json& file) : name(file["name"].string()), description(file) {
  Names keys{"$schema", "version", "name",    "summary", "aliases",  "extends",
             "checked", "engine",  "pins",    "framing", "unbonded", "cascades",
             "timing",  "options", "sources", "assumed", "uncommon", "lights"};
  const Json parts = with_command_table(file, keys);
  const bool has_table = parts["engine"].choice({"shift-register", "command-table"}) == 1;
  for (const std::string& key :
       has_table ? table_keys() : Names{"register", "blank", "usual_grid_driver"})
    keys.push_back(key);
  parts.allow_keys(keys);
  for (const char* notes : {"sources", "assumed"}) {
    for (const Json& note : parts.optional(notes).members()) static_cast<void>(note.string());
  }

  link = read_link(parts["framing"]);
  timing = read_timing(parts.optional("timing"), parts.optional("assumed"));
  cascades = parts.flag_or("cascades", false);
  lights = read_lights(parts);
  is_uncommon = parts.flag_or("uncommon", false);
  if (has_table) {
    logic_ = std::make_shared<const ChipLogic>(read_table_logic(parts, *this));
  } else {
    if (link->traits().bytes)
      parts["framing"]["type"].fail_here(
          "this framing does not suit the engine: shift-register takes latched, unlatched or "
          "start-bit");
    logic_ =
        std::make_shared<const ChipLogic>(ChipLogic{read_shift_register(parts["register"], *this)});
    if (const Json* section = parts.find("blank")) blank = read_blank(*section, outputs);
  }
  if (const Json* section = parts.find("unbonded"))
    unbonded = read_subset(*section, output_names());
  read_pins(parts["pins"], *this);
}

}  // namespace vfdproto
