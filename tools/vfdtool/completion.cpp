// The shell completion scripts call "vfdtool __complete WORDS...", so they never go out of date.
#include "command.hpp"

namespace vfdtool {
namespace {

Names values_for(const Flag& flag) {
  if (flag.name == "chip" || flag.name == "grid-chip") return chip_names_and_aliases();
  if (flag.name == "board") return board_names();
  return flag.name == "ignore" ? lint_codes() : flag.choices;
}

Names choices_for(const std::vector<Command>& commands, const Names& words) {
  Names choices;
  const auto command = std::find_if(commands.begin(), commands.end(),
                                    [&](const Command& each) { return each.name == words[0]; });
  if (words.size() == 1) {
    for (const Command& each : commands) choices.push_back(each.name);
    return words[0].starts_with('-') ? Names{"--help", "--version"} : choices;
  }
  if (command == commands.end()) return {};
  const std::string& before = words[words.size() - 2];
  for (const Flag& flag : command->flags) {
    if (!flag.value.empty() &&
        (before == "--" + flag.name || before == std::string{'-', flag.letter}))
      return values_for(flag);
    choices.push_back("--" + flag.name);
  }
  if (words.back().starts_with('-')) return choices;
  if (command->name == "chips") return chip_names_and_aliases();
  return command->name == "boards" ? board_names() : Names();
}

}  // namespace

std::string completions_for(const std::vector<Command>& commands, const Names& words) {
  if (words.empty()) return "";
  std::string lines;
  const std::string& typed = words.back();
  const std::string settled = typed.substr(0, typed.rfind(',') + 1);
  for (const std::string& choice : choices_for(commands, words)) {
    if ((settled + choice).starts_with(typed)) lines.append(settled).append(choice).append("\n");
  }
  return lines;
}

}  // namespace vfdtool
