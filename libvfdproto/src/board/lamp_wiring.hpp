// Turns the outputs that a panel names into its lamps.
#pragma once

#include <map>

#include "board/board_names.hpp"

namespace vfdproto {

/// An output as a panel names it. Grids and segments of a RAM chip are cells only in pairs.
struct NamedOutput {
  using Kind = ChipOutput::Kind;
  Kind kind;
  std::size_t chip;
  std::size_t index;
  Cell active;
};
using NamedOutputs = std::vector<NamedOutput>;

/// Calls `lookup`, and gives its error the place of the name.
template <class Lookup>
FoundName located(const Json& place, Lookup lookup) {
  static_cast<void>(place.strings());  // Its own errors have their place already.
  try {
    return lookup();
  } catch (const Error& error) {
    place.fail_here("{}", error.what());
  }
}

class LampWiring {
 public:
  LampWiring(const BoardModel& board, Panel& panel) : board_(board), panel_(panel) {}

  /// `text` is an output, or a channel after an @, with any "!" in front.
  NamedOutput read_wire(const Json& place, std::string_view text);
  /// One of those, or a list.
  NamedOutputs read_wires(const Json& value);
  [[nodiscard]] std::size_t cell_of(const NamedOutput& wire) const;
  /// Returns its place among the panel's lamps.
  std::size_t add_lamp(const Json& place, NamedOutputs wires, const NamedOutputs& select);

 private:
  std::size_t channel_index(const Json& place, std::string_view name);

  const BoardModel& board_;
  Panel& panel_;
  std::map<std::string, NamedOutput> wires_;
};

}  // namespace vfdproto
