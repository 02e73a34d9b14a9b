// The commands that take a chip to a wanted state: each row in turn, if it has something to say.
#pragma once

#include "chip/table/interpreter.hpp"

namespace vfdproto {

struct PlannedCommand {
  /// Its row and address. The chips of a cascade get those that match in one word.
  std::pair<std::size_t, std::size_t> place;
  Request request;
};

std::vector<PlannedCommand> plan_commands(const CommandInterpreter& held,
                                          const ChipContents& wanted, bool minimal);

}  // namespace vfdproto
