// A subcommand as data. Parsing, --help, the man pages and shell completion all come from it.
#pragma once

#include <map>

#include "console.hpp"

namespace vfdtool {

enum class Exit { done = 0, found_something = 1, bad_input = 2 };

struct Flag {
  std::string name;   ///< Without its dashes.
  std::string value;  ///< What it takes, for the help; empty for a switch.
  std::string help;
  Names choices;
  char letter = 0;
  bool repeats = false;
};
using Flags = std::vector<Flag>;

/// Joins groups of flags.
Flags operator+(Flags first, const Flags& second);

/// What the user typed. Each accessor checks its value, and throws an Error that names the flag.
class Arguments {
 public:
  Arguments(Names operands, std::map<std::string, Names> values)
      : operands_(std::move(operands)), values_(std::move(values)) {}

  [[nodiscard]] const Names& operands() const { return operands_; }
  /// The first, or nothing.
  [[nodiscard]] std::string operand() const { return operands_.empty() ? "" : operands_.front(); }
  [[nodiscard]] bool has(const std::string& flag) const { return values_.contains(flag); }
  [[nodiscard]] Names all(const std::string& flag) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& flag) const;
  /// Every value of the flag, split at commas.
  [[nodiscard]] Names list(const std::string& flag) const;
  [[nodiscard]] std::optional<int> integer(const std::string& flag) const;
  [[nodiscard]] std::optional<Time> time(const std::string& flag) const;
  /// A time that is not negative.
  [[nodiscard]] std::optional<Time> duration(const std::string& flag) const;
  [[nodiscard]] std::optional<Frequency> frequency(const std::string& flag) const;
  [[nodiscard]] std::optional<Voltage> voltage(const std::string& flag) const;
  [[nodiscard]] std::optional<double> share(const std::string& flag) const;
  /// The place of the flag's value among `choices`; 0 if it was not given.
  [[nodiscard]] std::size_t choice(const std::string& flag, const Names& choices) const;
  /// The place among `formats` of -f, or else of the -o file's extension, or else 0.
  [[nodiscard]] std::size_t format(const Names& formats) const;

 private:
  Names operands_;
  std::map<std::string, Names> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::string operand;  ///< "[NAME]" may be left out, and "CAPTURE..." repeated.
  std::string description;
  Flags flags;
  Names examples;
  Exit (*run)(const Arguments&, Console&);
};

Command encode_command();
Command decode_command();
Command check_command();
Command lint_command();
Command render_command();
Command identify_command();
Command learn_command();
Command convert_command();
Command chips_command();
Command boards_command();
Command plan_command();

/// Empty if the words ask for --help.
std::optional<Arguments> parse_arguments(const Command& command, Names words);

std::string overview_of(const std::vector<Command>& commands);
std::string help_for(const Command& command);
/// What could complete the last of `words`, a line each; nothing where a file name goes.
std::string completions_for(const std::vector<Command>& commands, const Names& words);

}  // namespace vfdtool
