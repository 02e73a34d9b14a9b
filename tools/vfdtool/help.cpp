// tools/update-man makes the man pages from this output, and relies on its layout.
#include <sstream>

#include "command.hpp"

namespace vfdtool {
namespace {

constexpr std::size_t width = 80;

void write_wrapped(std::ostream& out, std::string_view text, std::size_t indent) {
  std::size_t column = 0;
  for (const std::string& word : filled_parts_of(text, " ")) {
    if (column > 0 && column + 1 + word.size() > width) {
      out << '\n';
      column = 0;
    }
    out << (column == 0 ? std::string(indent, ' ') : " ") << word;
    column += (column == 0 ? indent : 1) + word.size();
  }
  out << '\n';
}

}  // namespace

std::string overview_of(const std::vector<Command>& commands) {
  std::ostringstream out;
  out << "Usage: vfdtool COMMAND [OPTIONS]\n\n"
         "Encode and decode the serial buses of VFD, LED and LCD driver chips.\n\nCommands:\n";
  for (const Command& command : commands)
    out << fmt::format("  {:<10}{}\n", command.name, command.summary);
  out << "\nOptions:\n  -h, --help\n      Show this; after a command, show its options.\n  "
         "--version\n      Show the version.\n"
         "\nExamples:\n  vfdtool decode capture.sr\n  vfdtool encode --chip tm1637 --text 12.34\n";
  return out.str();
}

std::string help_for(const Command& command) {
  std::ostringstream out;
  out << fmt::format("Usage: vfdtool {} {}[OPTIONS]\n", command.name,
                     command.operand.empty() ? "" : command.operand + ' ');
  for (const std::string& paragraph : parts_of(command.description, "\n"))
    write_wrapped(out << '\n', paragraph, 0);
  out << "\nOptions:\n";
  for (const Flag& flag : command.flags + Flags{{"help", "", "Show this.", {}, 'h'}}) {
    out << "  " << (flag.letter != 0 ? std::string{'-', flag.letter, ',', ' '} : "") << "--"
        << flag.name;
    out << (flag.value.empty()
                ? ""
                : ' ' + (flag.choices.empty() ? flag.value : joined(flag.choices, "|")))
        << '\n';
    write_wrapped(out, flag.help + (flag.repeats ? " May be repeated." : ""), 6);
  }
  out << "\nExamples:\n";
  for (const std::string& example : command.examples) out << "  " << example << '\n';
  return out.str();
}

}  // namespace vfdtool
