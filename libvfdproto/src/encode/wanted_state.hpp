#pragma once

#include "board/board_state.hpp"
#include "vfdproto/encode.hpp"

namespace vfdproto {

/// The state that a frame asks of a board: the mirror of frame_of().
class WantedState {
 public:
  explicit WantedState(const BoardModel& board);

  /// Throws if the board cannot take the frame. A frame that gives no picture keeps the last one.
  void aim_at(const Frame& frame, Alignment align);
  /// Compares the frame's text and segments with what the chips show once it is sent.
  void verify(const Frame& frame, const Picture& shown, Diagnostics& diagnostics) const;
  /// Sets the shift registers' outputs to light one group of a scan, or none if `group` is null.
  void select(const ScanGroup* group, ScanAxis axis);

  BoardState& state() { return state_; }
  [[nodiscard]] const Picture& picture() const { return picture_; }
  /// For a blanking pin; empty if the frame says that it is unknown.
  [[nodiscard]] std::optional<double> duty() const { return duty_; }

  /// For each digit; empty if the frame gives none.
  [[nodiscard]] const std::vector<double>& levels() const { return levels_; }

 private:
  void draw(const Frame& frame, Alignment align);
  void light_static_lamps();
  void take_outputs(const Field<Names>& outputs);
  void take_ram(const Frame& frame);
  void take_glyphs(const Field<Bytes>& glyphs);
  void take_settings(const Frame& frame, std::size_t index);
  void take_duty(const Frame& frame);
  void take_levels(const Field<std::vector<double>>& levels);
  void take_port(const Field<Names>& names, Port port, std::string_view kind);

  const BoardModel& board_;
  BoardState state_;
  std::vector<int> usual_grids_;
  std::vector<bool> drives_leds_;
  Picture picture_;
  ActiveOutputs scanned_terms_;
  std::optional<double> duty_;
  std::vector<double> levels_;
  bool has_picture_ = false;
};

}  // namespace vfdproto
