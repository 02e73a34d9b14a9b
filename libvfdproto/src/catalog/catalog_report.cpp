#include "catalog/catalog_report.hpp"

#include "base/embedded.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "chip/catalog.hpp"
#include "chip/chip_summary.hpp"
#include "io/json_reader.hpp"

namespace vfdproto {
namespace {

Names aliases_of(const Json& description) {
  return description.find("aliases") != nullptr ? description["aliases"].strings() : Names();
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
  for (const SummarySection& each : summarize_logic(chip)) section(out, each.label, each.lines);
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
