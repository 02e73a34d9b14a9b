// The one file that includes CLI11.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "command.hpp"

namespace vfdtool {
namespace {

bool takes_value(const Command& command, const std::string& word) {
  return std::any_of(command.flags.begin(), command.flags.end(), [&](const Flag& flag) {
    return !flag.value.empty() &&
           (word == "--" + flag.name || word == std::string{'-', flag.letter});
  });
}

/// Turns "--text=" into two words, since CLI11 would take the next word as its value.
Names with_empty_values(const Command& command, const Names& words) {
  Names result;
  bool is_value = false;
  for (const std::string& word : words) {
    const std::string flag = word.substr(0, word.size() - 1);
    if (!is_value && word.starts_with("--") && word.ends_with('=') && takes_value(command, flag)) {
      result.insert(result.end(), {flag, ""});
    } else {
      result.push_back(word);
    }
    is_value = !is_value && takes_value(command, word);
  }
  return result;
}

[[noreturn]] void reject_extra(const Command& command, const std::string& word) {
  if (word.size() < 2 || word[0] != '-')
    fail("{} takes {}, so {} is one word too many; see 'vfdtool {} --help'", command.name,
         command.operand.empty() ? "only options" : "one " + command.operand, quote(word),
         command.name);
  Names names;
  for (const Flag& flag : command.flags) names.push_back("--" + flag.name);
  const std::string option = word.substr(0, word.find('='));
  fail("{} has no option {}; {}", command.name, quote(option), suggest(option, names));
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command, Names words) {
  CLI::App app;
  app.allow_extras();
  std::map<std::string, CLI::Option*> options;
  for (const Flag& flag : command.flags) {
    // Registering all of a command's flags would be a sixth of a short run.
    const auto mentions = [&flag](const std::string& word) {
      return word.starts_with("--" + flag.name) || word.starts_with(std::string{'-', flag.letter});
    };
    if (std::none_of(words.begin(), words.end(), mentions)) continue;
    const std::string names =
        (flag.letter != 0 ? std::string{'-', flag.letter, ','} : "") + "--" + flag.name;
    options[flag.name] =
        flag.value.empty()
            ? app.add_flag(names)->disable_flag_override()
            : app.add_option(names)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
  words = with_empty_values(command, words);
  std::reverse(words.begin(), words.end());
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    fail("{}; see 'vfdtool {} --help'", error.what(), command.name);
  }

  Names operands = app.remaining();
  const auto separator = std::find(operands.begin(), operands.end(), "--");
  for (auto word = operands.begin(); word != separator; ++word) {
    if (word->size() > 1 && word->starts_with('-')) reject_extra(command, *word);
  }
  std::erase(operands, "--");
  if (!command.operand.ends_with("...") && operands.size() > (command.operand.empty() ? 0U : 1U))
    reject_extra(command, operands.back());
  if (operands.empty() && !command.operand.empty() && !command.operand.starts_with('[')) {
    fail("{} needs a {}, or - for standard input. For example: {}", command.name,
         command.operand.substr(0, command.operand.find('.')), command.examples.front());
  }

  std::map<std::string, Names> values;
  for (const Flag& flag : command.flags) {
    const Names given = options.contains(flag.name) ? options[flag.name]->results() : Names();
    if (given.empty()) continue;
    if (given.size() > 1 && !flag.repeats && !flag.value.empty())
      fail("--{} is given twice; keep one", flag.name);
    if (!flag.choices.empty() && !place_among(flag.choices, given[0]))
      fail("--{} {} is unknown; {}", flag.name, quote(given[0]), suggest(given[0], flag.choices));
    values[flag.name] = given;
  }
  return Arguments(std::move(operands), std::move(values));
}

}  // namespace vfdtool
