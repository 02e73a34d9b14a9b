#include "base/strings.hpp"
#include "command.hpp"

namespace vfdtool {
namespace {

Exit run(Names words, Console& console) {
  const std::vector<Command> commands{encode_command(), decode_command(),  check_command(),
                                      lint_command(),   render_command(),  identify_command(),
                                      learn_command(),  convert_command(), chips_command(),
                                      boards_command(), plan_command()};
  Names names;
  for (const Command& command : commands) names.push_back(command.name);
  if (words.empty())
    fail("give a command: {}. 'vfdtool --help' says what each does", join(names, ", "));
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  const std::string first = words[0];
  words.erase(words.begin());

  if (first == "--help" || first == "-h" || first == "help") {
    write_overview(console.open({}), commands);
  } else if (first == "--version") {
    console.open({}) << "vfdtool " VFDTOOL_VERSION "\n";
  } else if (first == "__complete") {
    write_completions(console.open({}), commands, words);
  } else if (const auto index = find_name(names, first)) {
    const Command& command = commands[*index];
    if (const auto arguments = parse_arguments(command, std::move(words)))
      return command.run(*arguments, console);
    write_help(console.open({}), command);
  } else {
    fail("no command {}; {}", quote(first),
         offer(first, first.starts_with('-') ? Names{"--help", "--version"} : names));
  }
  return Exit::done;
}

}  // namespace
}  // namespace vfdtool

int main(int argc, char** argv) {
  using namespace vfdtool;
  clean_up_on_signals();
  Console console;
  try {
    const Exit exit = run({argv + 1, argv + argc}, console);
    console.commit();
    return static_cast<int>(exit);
  } catch (const std::exception& error) {
    console.abandon();
    console.error(error.what());
    return static_cast<int>(dynamic_cast<const NoResult*>(&error) != nullptr ? Exit::found_something
                                                                             : Exit::bad_input);
  }
}
