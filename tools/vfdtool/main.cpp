#include "command.hpp"
#include "os/process.hpp"
#include "overwrite_guard.hpp"

namespace vfdtool {
namespace {

Exit run_command(Names words, Console& console) {
  const std::vector<Command> commands{encode_command(), decode_command(),  check_command(),
                                      lint_command(),   render_command(),  identify_command(),
                                      learn_command(),  convert_command(), chips_command(),
                                      boards_command(), plan_command()};
  Names names;
  for (const Command& command : commands) names.push_back(command.name);
  if (words.empty())
    fail("give a command: {}. 'vfdtool --help' says what each does", joined(names, ", "));
  if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
  const std::string first = words[0];
  words.erase(words.begin());

  if (first == "--help" || first == "-h" || first == "help") {
    console.open({}) << overview_of(commands);
  } else if (first == "--version") {
    console.open({}) << "vfdtool " << library_version() << '\n';
  } else if (first == "__complete") {
    console.open({}) << completions_for(commands, words);
  } else if (const auto index = place_among(names, first)) {
    const Command& command = commands[*index];
    if (const auto arguments = parse_arguments(command, std::move(words))) {
      refuse_clashing_files(*arguments);
      return command.run(*arguments, console);
    }
    console.open({}) << help_for(command);
  } else {
    fail("no command {}; {}", quote(first),
         suggest(first, first.starts_with('-') ? Names{"--help", "--version"} : names));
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
    const Exit exit = run_command(prepare_process(argc, argv), console);
    console.commit();
    return static_cast<int>(exit);
  } catch (const std::exception& error) {
    console.abandon();
    console.error(error.what());
    return static_cast<int>(dynamic_cast<const NoResult*>(&error) != nullptr ? Exit::found_something
                                                                             : Exit::bad_input);
  }
}
