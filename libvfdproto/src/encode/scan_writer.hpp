// Writes the scan of a panel that the host multiplexes.
//
// Each word is shifted in while the grid before it is still lit, all but the edge that latches it.
// Then the display is blanked, the latches fall, and it is lit again: for a start-bit chip beside
// a grid driver that is start bit, 34 bits, grid clock, blank, last bit. With no blanking pin,
// an all-off word takes its place. Buses take turns while there is time for that, and else go side
// by side.
#pragma once

#include "encode/step_layout.hpp"
#include "encode/transmitter.hpp"
#include "encode/wanted_state.hpp"

namespace vfdproto {

class ScanWriter {
 public:
  ScanWriter(const BoardModel& board, WantedState& wanted, Transmitter& transmitter,
             const EncodeOptions& options, bool whole_words);

  /// Also raises a default clock until a step fits. False if this new rate is out of reach, and a
  /// lower
  /// one is used. Throws if that would flicker.
  bool set_refresh(Frequency refresh);
  /// From the start of a scan to its last latch, and the time that must be free before it.
  [[nodiscard]] Time last_latch() const {
    return slot_ * static_cast<std::int64_t>(groups_.size() - 1) + latch_delay_;
  }
  [[nodiscard]] Time lead() const { return lead_; }
  [[nodiscard]] Time period() const { return slot_ * static_cast<std::int64_t>(groups_.size()); }
  [[nodiscard]] double edges_per_scan() const;
  /// The target's duty, as far as the blanking between digits allows.
  [[nodiscard]] double duty() const;

  /// One scan of the wanted, whose first step starts at `start`.
  void write(Time start);

 private:
  void plan(const ScanGroup* group, Transmitter& transmitter);
  [[nodiscard]] StepLayout layout_of(std::vector<OutgoingWord>& words) const;
  void send(Time latch_time);
  /// The least that a step takes. It also sets the times within one.
  Time measure();
  [[nodiscard]] Time lit_time() const;
  /// Less than that if the frame asks for a lower level.
  [[nodiscard]] Time lit_time(const ScanGroup& group) const;

  const BoardModel& board_;
  WantedState& wanted_;
  Transmitter& transmitter_;
  const EncodeOptions& options_;
  ScanAxis axis_;
  std::vector<ScanGroup> groups_;
  std::vector<bool> walks_;  ///< For each bus: it has only grids, so one clock can step it.
  bool has_blank_pin_ = false;
  bool side_by_side_ = false;
  Time least_blanking_{0};
  std::vector<OutgoingWord> words_, first_words_, longest_words_;
  Frequency refresh_;
  Time slot_{0}, dark_{0}, least_dark_{0}, lead_{0}, latch_delay_{0}, busy_{0};
};

}  // namespace vfdproto
