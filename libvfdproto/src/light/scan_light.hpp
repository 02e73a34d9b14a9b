// Adds up the turns of one scan: which lamps were lit, and for how long.
#pragma once

#include "light/scan_habits.hpp"

namespace vfdproto {

/// Light that the host did not mean.
struct Ghost {
  GhostCause cause;
  std::size_t lamp;         ///< Any one of the group that it shows on,
  std::size_t source_lamp;  ///< and of the group that takes the turn beside it.
  double level = 0;
};

struct Scan {
  Time time{0};  ///< When its last grid was latched.
  Picture picture;
  std::vector<double> levels;  ///< For each digit: the share of the scan for which it was lit.
  std::vector<Ghost> ghosts;
  double duty = 0;
  std::optional<Time> period;
  bool is_whole = false;  ///< The next scan followed it.
  ScanAxis axis = ScanAxis::digits;
};

class ScanLight {
 public:
  ScanLight(const Panel& panel, ScanHabits& habits);

  /// The turn on one side of another. It has no cells if there is none.
  struct Neighbour {
    std::size_t group = 0;
    std::span<const Cell> cells;
  };

  /// A `brief` turn is a ghost unless its group gets no other.
  void add(Turn& turn, bool brief, const Neighbour& before, const Neighbour& after);
  [[nodiscard]] bool has_had_turn(std::size_t group) const { return groups_[group].has_turn; }
  /// Each group of the scan before has had its turn in this one.
  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] bool has_earlier_scan() const { return has_earlier_; }

  /// Fills in the picture, levels and ghosts of `scan`, whose other fields are set, and starts
  /// over. `span` is the scan's own.
  void close(const OutputSpan& span, Scan& scan);
  void start_over();
  /// The scan has stopped, and `cells` stay.
  void show_still(std::span<const Cell> cells, Scan& scan);

 private:
  struct GroupLight {
    bool has_turn = false;
    bool has_light = false;  ///< `light` is of this scan; it may be of a brief turn.
    TurnLight light;
    Time longest{0};
    bool lit_only_while_shifting = false;
    std::size_t next_group = 0;

    // These outlive a scan.
    bool had_turn = false;
    bool was_left_dark = false;
    Time last_lit = -limits::time;
    double level = 0;
  };
  struct GhostLight {
    GhostCause cause;
    std::size_t group;
    std::size_t source;
    Time light;
  };

  void add_ghost(GhostCause cause, std::size_t group, std::size_t source, Time light);
  void drop_light_while_shifting();
  void show_unlit(std::size_t index, const OutputSpan& span, Scan& scan);
  void set_digit_levels(Scan& scan) const;

  const Panel& panel_;
  ScanHabits& habits_;
  std::vector<GroupLight> groups_;
  std::vector<std::size_t> group_of_;  ///< For each lamp; past the last for a static one.
  std::vector<std::size_t> static_lamps_;
  std::vector<Cell> last_cells_;
  std::vector<GhostLight> ghosts_;
  TurnLight scratch_;
  std::size_t fewest_pin_changes_ = SIZE_MAX;  ///< In any turn of this scan.
  std::size_t most_pin_changes_ = 0;
  bool has_earlier_ = false;
};

/// How long the eye holds a picture.
inline constexpr Time persistence = std::chrono::milliseconds(25);

}  // namespace vfdproto
