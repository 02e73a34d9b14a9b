#include "catalog/catalog_report.hpp"

#include "base/embedded.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "board/board_names.hpp"
#include "chip/catalog.hpp"
#include "io/json_reader.hpp"

namespace vfdproto {
namespace {

Names aliases_of(const Json& description) {
  return description.find("aliases") != nullptr ? description["aliases"].strings() : Names();
}

std::string framing_words(const Chip& chip) {
  const std::string wire = chip.link->describe(chip.word_rules());
  const LinkTraits& link = chip.link->traits();
  if (link.bytes || link.start_bits > 0) return wire;
  return formatted("{}; the register is {} after a load", wire,
                   chip.shift.clears_on_load ? "cleared" : "kept");
}

/// A label, and its lines beside it.
void section(Output& out, std::string_view label, const Names& lines) {
  for (const std::string& line : lines)
    out.print("  {:<10} {}\n", &line == lines.data() ? label : "", printable(line));
}

Names note_lines(const Json& notes) {
  Names lines;
  for (const Json& note : notes.members())
    lines.push_back(note.key == "all" ? note.text : note.key + ": " + note.text);
  return lines;
}

Names option_lines(const Json& description) {
  Names lines;
  for (const Json& option : description.optional("options").members()) {
    Names values;
    for (const Json& value : option.optional("values").members()) values.push_back(value.key);
    if (option.find("sets") != nullptr) values.emplace_back("NUMBERS");
    const std::string usual = option.string_or("default", "");
    lines.push_back(formatted("{}={}{}", option.key, join(values, "|"),
                              usual.empty() ? "" : " (default " + usual + ")"));
    lines.push_back("  " + option.string_or("help", ""));
  }
  return lines;
}

Names timing_lines(const Chip& chip) {
  Names lines;
  for (const Limit limit : all_limits) {
    const Minimum& minimum = chip.timing[limit];
    const std::string_view key = limit_names[limit].key;
    if (minimum.time == 0ns) continue;
    const std::string& written = chip.description["timing"][key].text;
    const std::string value = key.starts_with("max_")
                                  ? format_frequency(parse_frequency(written).value_or(Frequency()))
                                  : "at least " + format_duration(minimum.time);
    lines.push_back(formatted("{:<15} {}{}", key, value, minimum.assumed ? " (assumed)" : ""));
  }
  return lines;
}

Names output_lines(const Chip& chip) {
  Names lines{summarize(chip.output_names())};
  if (!chip.has_ram()) {
    Names order(chip.shift.length, "(none)");
    for (std::size_t i = 0; i < chip.shift.outputs.size(); ++i)
      order[chip.shift.positions[i]] = chip.shift.outputs[i];
    lines.push_back(formatted("{} is sent first and {} last",
                              order[order.size() - chip.shift.outputs.size()], order.back()));
  } else {
    lines.push_back(formatted("{} of RAM, {} a grid; brightness 0 to {}",
                              counted(chip.matrix.ram_size(), "byte"), chip.matrix.bytes_per_grid,
                              chip.matrix.duties.size() - 1));
  }
  if (chip.blank) {
    lines.push_back(formatted("{} dark while the blank pin is {}",
                              chip.blank->outputs.empty() ? "all" : summarize(chip.blank->outputs),
                              chip.blank->dark_when_high ? "high" : "low"));
  }
  lines.emplace_back(chip.cascades ? "can be cascaded" : "cannot be cascaded");
  return lines;
}

void describe_commands(Output& out, const Chip& chip) {
  Names commands;
  for (const Json& command : chip.description["commands"].members()) {
    if (command.kind == Json::Kind::string)
      commands.push_back(formatted("{:<8} {}", command.key, command.text));
  }
  section(out, "commands", commands);
  Names modes;
  for (const CommandSpec::Mode& mode : chip.commands.modes) {
    modes.push_back(formatted("{} grids, segments up to {}{}{}", mode.grids,
                              chip.matrix.segments[mode.last_segment - 1],
                              mode.grids == chip.commands.power_on_grids ? " (power-on)" : "",
                              mode.documented ? "" : " (assumed)"));
  }
  section(out, "modes", modes);
  const Names keys = keys_of(chip);
  if (!keys.empty())
    section(out, "keys",
            {formatted("{} to {}, in {}", keys.front(), keys.back(),
                       counted(chip.commands.key_bytes, "byte"))});
  if (!chip.commands.switches.empty())
    section(out, "switches", {summarize(chip.commands.switches)});
}

}  // namespace

void list_chips(Output& out, bool as_json) {
  Json list = Json::array();
  for (const std::string& name : chip_names()) {
    const Json description = find_chip_description(Json::of(name));
    const Names aliases = aliases_of(description);
    list.items.push_back(Json::object()
                             .set("name", Json::of(name))
                             .set("aliases", Json::of(aliases))
                             .set("summary", description["summary"])
                             .set("engine", description["engine"])
                             .set("checked", description["checked"]));
    if (!as_json)
      out.print("{:<9} {}{}\n", name, description["summary"].text,
                aliases.empty() ? "" : " (also " + join(aliases, ", ") + ")");
  }
  if (as_json) write_pretty_json(out, Json::object().set("chips", list));
}

void describe_chip(Output& out, const std::string& name, const ChipOptions& options, bool as_json) {
  const BoardPtr board = board_of_chips({name}, options);
  const Chip& chip = board->chips[0].chip;
  Json description = chip.description;
  if (as_json) {
    description.erase("extends");
    write_pretty_json(out, description);
    return;
  }
  out << printable(chip.name + ": " + description.string_or("summary", "a chip of your own"))
      << "\n\n";
  if (const Names aliases = aliases_of(description); !aliases.empty())
    section(out, "aliases", {join(aliases, ", ")});
  Names pins;
  for (const Role role : all_roles) {
    if (chip.has_pin(role))
      pins.push_back(formatted("{:<6} {}", name_of(role), join(chip.pin_names[role], ", ")));
  }
  section(out, "pins", pins);
  section(out, "framing", {framing_words(chip)});
  section(out, "outputs", output_lines(chip));
  if (chip.engine == Chip::Engine::command_bytes) describe_commands(out, chip);
  section(out, "options", option_lines(description));
  section(out, "timing", timing_lines(chip));
  section(out, "assumed", note_lines(description.optional("assumed")));
  section(out, "sources", note_lines(description.optional("sources")));
  if (const Json* checked = description.find("checked"))
    section(out, "checked", {"against: " + checked->string()});
}

void list_boards(Output& out, bool as_json) {
  Json list = Json::array();
  for (const std::string& name : board_names()) {
    const Json board =
        parse_json(embedded_text(formatted("boards/{}.json", name)).value_or(""), name);
    list.items.push_back(
        Json::object().set("name", Json::of(name)).set("description", board["description"]));
    if (!as_json) out.print("{:<16} {}\n", name, board["description"].text);
  }
  if (as_json) write_pretty_json(out, Json::object().set("boards", list));
}

void print_board(Output& out, const std::string& name, Diagnostics& diagnostics) {
  if (const auto text = embedded_text(formatted("boards/{}.json", lower(name)))) {
    out << *text;
  } else {
    write_pretty_json(out, load_board(name, {}, diagnostics)->source);
  }
}

}  // namespace vfdproto
