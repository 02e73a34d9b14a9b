#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "vfdproto/frame.hpp"

namespace vfdproto {

struct BoardModel;

/// Chip options by name, as `vfdtool chips NAME` lists them: {{"load", "direct"}}.
using ChipOptions = std::map<std::string, std::string>;

/// Driver chips, their buses and the panel they light. Immutable, and cheap to copy.
/// Every factory throws Error on a mistake.
class Board {
 public:
  /// One chip, or a cascade with the chip nearest the controller first. Each is a name from
  /// `chip_names()` or the path of a chip file.
  static Board from_chips(const Names& chips, const ChipOptions& options = {});
  /// A name from `board_names()`, or the path of a board file.
  static Board load(const std::string& name_or_path, const ChipOptions& options = {});
  /// The text of a board file. See vfdtool-board(5).
  static Board parse(std::string_view json, const ChipOptions& options = {});

  /// The board as a board file that needs no other file.
  [[nodiscard]] std::string to_json() const;

  /// The paths of the chip files that it was made from, with those that they extend.
  [[nodiscard]] const Names& chip_files() const;
  /// Where nobody described the panel: the wiring that is assumed, in a sentence.
  [[nodiscard]] std::optional<std::string> assumed_panel() const;

 private:
  friend Board board_from(std::shared_ptr<const BoardModel> model);
  friend const std::shared_ptr<const BoardModel>& model_of(const Board& board);
  explicit Board(std::shared_ptr<const BoardModel> model) : model_(std::move(model)) {}
  std::shared_ptr<const BoardModel> model_;
};

/// The built-in chips, sorted, without their aliases.
Names chip_names();
/// The built-in boards, sorted.
Names board_names();

}  // namespace vfdproto
