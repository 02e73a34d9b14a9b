#include "chip/chip_summary.hpp"

#include "base/strings.hpp"
#include "chip/chip_logic.hpp"

namespace vfdproto {
namespace {

std::string framing_words(const Chip& chip) {
  std::string wire = chip.link->describe(chip.word_rules());
  const LinkTraits& link = chip.link->traits();
  if (link.bytes || link.start_bits > 0) return wire;
  return formatted("{}; the register is {} after a load", wire,
                   chip.is_cleared_by_load() ? "cleared" : "kept");
}

Names output_lines(const Chip& chip) {
  if (const CharacterMemory& memory = chip.characters; memory.size > 0) {
    Names lines{formatted("{}, and {}", counted(memory.layouts[0].addresses().size(), "character"),
                          counted(memory.glyphs.count, "user-defined glyph"))};
    if (!chip.matrix.grids.empty()) lines.push_back("for icons: " + summarize(chip.output_names()));
    if (const std::size_t steps = table_of(chip).duties.size(); steps > 0)
      lines.push_back(formatted("brightness 0 to {}", steps - 1));
    return lines;
  }
  Names lines{summarize(chip.output_names())};
  if (const auto& table = chip.logic().table) {
    lines.push_back(formatted("{} of RAM, {} a grid", counted(chip.ram_size(), "byte"),
                              chip.matrix.bytes_per_grid));
    if (!table->duties.empty())
      lines.back() += formatted("; brightness 0 to {}", table->duties.size() - 1);
  } else {
    const ShiftRegisterSpec& shift = chip.logic().shift;
    Names order(shift.length, "(none)");
    for (std::size_t i = 0; i < chip.outputs.size(); ++i)
      order[shift.positions[i]] = chip.outputs[i];
    lines.push_back(
        formatted("{} is sent first and {} last", order[shift.spare_stages()], order.back()));
  }
  if (chip.blank) {
    const NameSet& gated = chip.blank->gated;
    lines.push_back(
        formatted("{} dark while the blank pin is {}",
                  contains(gated, false) ? summarize(chosen_names(chip.outputs, gated)) : "all",
                  chip.blank->dark_when_high ? "high" : "low"));
  }
  lines.emplace_back(chip.cascades ? "can be cascaded" : "cannot be cascaded");
  return lines;
}

std::string row_line(const CommandRow& row) {
  Names parts;
  if (row.action != Action::set)
    parts.emplace_back(action_names()[static_cast<std::size_t>(row.action)]);
  if (row.uses_memory()) parts.back() += ' ' + memory_names()[static_cast<std::size_t>(row.memory)];
  if (row.by != 0) parts.back() += formatted(" by {}", row.by);
  for (const CommandRow::Assignment& each : row.sets) {
    parts.push_back(
        formatted("{}={}", setting_kinds[each.setting].key,
                  each.field != 0 ? std::string(1, each.field) : std::to_string(each.constant)));
  }
  return formatted("{}  {}{}{}", row.bits.text(), row.name,
                   row.name.empty() || parts.empty() ? "" : ": ", join(parts, ", "));
}

void add_table_sections(const Chip& chip, const CommandTable& table,
                        std::vector<SummarySection>& sections) {
  sections.push_back({"commands"});
  for (const CommandRow& row : table.rows) {
    if (row.action != Action::undefined) sections.back().lines.push_back(row_line(row));
  }
  sections.push_back({"modes"});
  for (const DisplayMode& mode : table.modes) {
    const bool at_power_on = &mode == table.mode_with_code(table.power_on[Setting::mode]);
    sections.back().lines.push_back(formatted(
        "{} grids, segments up to {}{}{}", mode.grids, chip.matrix.segments[mode.last_segment - 1],
        at_power_on ? " (power-on)" : "", mode.documented ? "" : " (assumed)"));
  }
  if (const Names& keys = chip.ports[Port::keys]; !keys.empty()) {
    sections.push_back({"keys",
                        {formatted("{} to {}, in {}", keys.front(), keys.back(),
                                   counted(table.keys.bytes, "byte"))}});
  }
  if (const Names& switches = chip.ports[Port::switches]; !switches.empty())
    sections.push_back({"switches", {summarize(switches)}});
}

}  // namespace

std::vector<SummarySection> summarize_logic(const Chip& chip) {
  std::vector<SummarySection> sections{{"framing", {framing_words(chip)}},
                                       {"outputs", output_lines(chip)}};
  if (const auto& table = chip.logic().table) add_table_sections(chip, *table, sections);
  return sections;
}

}  // namespace vfdproto
