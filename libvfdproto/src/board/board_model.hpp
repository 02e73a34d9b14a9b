// A board file, checked and resolved. vfdtool-board(5) gives the format.
#pragma once

#include <filesystem>

#include "base/diagnostics.hpp"
#include "chip/chip.hpp"
#include "panel/panel.hpp"
#include "vfdproto/board.hpp"

namespace vfdproto {

struct BoardChip {
  std::string name;
  std::string prefix;  ///< "u2.", or nothing if it is the only chip.
  Chip chip;
  std::size_t first_cell = 0;

  /// True if its blanking pin darkens one of the lamp's outputs.
  [[nodiscard]] bool gates(const Lamp& lamp) const;
};

struct Bus {
  std::vector<std::size_t> chips;  ///< Nearest the controller first.
  LinkPtr link;
  WordRules words;
  Timing timing;              ///< The strictest of its chips'.
  ByRole<std::string> pins;   ///< Channels as the board names them; empty where it does not.
  std::size_t dout_chip = 0;  ///< The place in `chips` of the one whose DOUT is probed.

  /// Slow enough for the link's usual wiring, and at most half the limit.
  [[nodiscard]] Frequency default_clock() const {
    return std::min(link->traits().usual_clock, Frequency{link->fastest_clock(timing).hertz / 2});
  }
};

struct BoardModel {
  std::vector<BoardChip> chips;
  std::vector<Bus> buses;
  Panel panel;
  bool panel_assumed = false;
  Lights lights = Lights::led;  ///< The panel's, or else those that the chips are made for.
  std::size_t cell_count = 0;
  Json source;  ///< With options and chip files folded in, so that it stands alone.
  std::optional<std::string>
      encoding_warning;  ///< From reading its file, for whatever uses the board.
  Names files;           ///< The chip files that were read for it.

  [[nodiscard]] std::size_t first_channel_cell() const {
    return cell_count - panel.channels.size();
  }
  /// For messages: the first chip's name, or "board" if there is none.
  [[nodiscard]] std::string main_part() const {
    return chips.empty() ? "board" : chips[0].chip.name;
  }
  [[nodiscard]] const BoardChip& head(const Bus& bus) const { return chips[bus.chips.front()]; }
  /// How the bus's blanking pin acts on the panel; null if it has none or it gates no lamp.
  [[nodiscard]] const BlankSpec* blanking_of(const Bus& bus) const;
  [[nodiscard]] bool has_blanking() const;
  /// True if the bus also sees clocks that are meant for another bus alone.
  [[nodiscard]] bool shares_clock(const Bus& bus) const;
  /// True if a bus with longer words has the same clock and latch.
  [[nodiscard]] bool is_beside_longer(const Bus& bus) const;
  /// The role that `name` stands for on this bus: a role, or a pin of one of its chips.
  [[nodiscard]] std::optional<Role> role_named(const Bus& bus, std::string_view name) const;
  /// The roles that this bus has.
  [[nodiscard]] Names role_names(const Bus& bus) const;
};
using BoardPtr = std::shared_ptr<const BoardModel>;

/// Chip files are looked for relative to `folder`.
BoardPtr build_board(Json source, const ChipOptions& options = {},
                     const std::filesystem::path& folder = {});
BoardPtr board_of_chips(const Names& chips, const ChipOptions& options = {});
BoardPtr load_board(const std::string& name_or_path, const ChipOptions& options,
                    Diagnostics& diagnostics);
/// The same board, with the options that its chips choose when `bus` has a latch channel.
BoardPtr with_latch_channel(const BoardPtr& board, std::size_t bus);
const BoardPtr& model_of(const Board& board);
Board board_from(BoardPtr model);

/// True if the board names one channel for `role` on both buses.
bool share_pin(const Bus& bus, const Bus& other, Role role);

/// Throws for "!clk", which would otherwise pass for "clk".
void refuse_inverted_role(std::string_view role, std::string_view channel);

}  // namespace vfdproto
