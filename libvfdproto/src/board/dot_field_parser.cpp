#include "board/dot_field_parser.hpp"

#include <utility>
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_dots = 16'384;

/// One chip's block of dots, as it is mounted.
struct Module {
  std::string prefix;
  std::size_t quarter_turns = 0;  ///< Clockwise.
  bool mirrored = false;          ///< Left to right, before it is turned.
};

Module with_mounting(const Json& owner, Module module) {
  if (const Json* rotate = owner.find("rotate")) {
    const std::size_t degrees = rotate->count(0, 270);
    if (degrees % 90 != 0) rotate->fail_here("give 0, 90, 180 or 270");
    module.quarter_turns = degrees / 90;
  }
  module.mirrored = owner.flag_or("mirror", module.mirrored);
  return module;
}

std::vector<std::vector<Module>> read_modules(const Json& section) {
  const Module usual = with_mounting(section, {});
  const Json* rows = section.find("modules");
  if (rows == nullptr) return {{usual}};
  std::vector<std::vector<Module>> modules;
  for (const Json& row : rows->list()) {
    std::vector<Module>& own = modules.emplace_back();
    for (const Json& entry : row.list()) {
      const bool is_name = entry.kind == Json::Kind::string;
      if (!is_name) entry.allow_keys({"chip", "rotate", "mirror"});
      own.push_back(is_name ? usual : with_mounting(entry, usual));
      own.back().prefix = (is_name ? entry : entry["chip"]).string() + '.';
    }
    if (own.empty() || own.size() != modules.front().size())
      row.fail_here("give every row as many modules as the first, and at least one");
  }
  if (modules.empty()) rows->fail_here("list the chips of each row, as in [[\"u2\", \"u1\"]]");
  return modules;
}

std::string on_module(const Module& module, std::string_view output) {
  const bool inverted = trim(output).starts_with('!');
  const std::string bare(trim(output).substr(inverted ? 1 : 0));
  return (inverted ? "!" : "") +
         (bare.starts_with('@') || contains(bare, '.') ? "" : module.prefix) + bare;
}

}  // namespace

DotField read_dot_field(const Json& section, LampWiring& wiring) {
  section.allow_keys({"rows", "columns", "modules", "rotate", "mirror"});
  const Names rows = section["rows"].strings();
  const Names columns = section["columns"].strings();
  const auto modules = read_modules(section);
  const bool sideways = modules[0][0].quarter_turns % 2 != 0;
  const std::size_t width = sideways ? rows.size() : columns.size();
  const std::size_t height = sideways ? columns.size() : rows.size();
  DotField field{width * modules[0].size(), height * modules.size()};
  if (field.size() == 0 || field.size() > most_dots)
    section.fail_here("a panel has 1 to {} dots, not {}", most_dots, field.size());
  for (std::size_t dot = 0; dot < field.size(); ++dot) {
    const Module& module = modules[dot / field.columns / height][dot % field.columns / width];
    if ((module.quarter_turns % 2 != 0) != sideways && width != height)
      section.fail_here("modules that are not square must all lie the same way up, or upside down");
    std::size_t x = dot % field.columns % width;
    std::size_t y = dot / field.columns % height;
    // Each step undoes a quarter turn.
    for (std::size_t turn = 0; turn < module.quarter_turns; ++turn)
      x = std::exchange(y, (turn % 2 == 0 ? width : height) - 1 - x);
    if (module.mirrored) x = columns.size() - 1 - x;
    wiring.add_lamp(section, {wiring.read_wire(section["columns"], on_module(module, columns[x]))},
                    {wiring.read_wire(section["rows"], on_module(module, rows[y]))});
  }
  return field;
}

}  // namespace vfdproto
