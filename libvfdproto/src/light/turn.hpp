// A turn is the time that a grid stays selected. Its picture is what the host meant it to show,
// however briefly, and all other light in it is a ghost.
#pragma once

#include "light/output_span.hpp"
#include "panel/panel.hpp"

namespace vfdproto {

/// Groups of a scan, by their place in it.
using GroupSet = std::vector<std::size_t>;

enum class GhostCause {
  select_first,    ///< The select moved on, and the last grid's pattern stayed for a moment.
  lines_first,     ///< The next grid's pattern came before the select moved.
  while_shifting,  ///< Blanked for its turn, but lit while the next word went in.
  stray_select,    ///< Selected for a moment, outside its turn.
};

/// What one group of lamps showed in a turn.
struct TurnLight {
  Picture pattern;  ///< For each of the group's lamps.
  Time shown{0};
  Time lit{0};        ///< The part of `shown` that the blanking pin let through.
  Time held_over{0};  ///< The light of a ghost at the turn's start,
  Time early{0};      ///< and at its end.
};

class Turn {
 public:
  [[nodiscard]] bool is_open() const { return !groups.empty(); }
  void open(const GroupSet& selected, const OutputSpan& span);
  void extend(const OutputSpan& span);

  /// `before` and `after` are the outputs under the grids on either side; empty if there is none.
  void measure(const Panel& panel, const ScanGroup& group, std::span<const Cell> before,
               std::span<const Cell> after, TurnLight& light);
  [[nodiscard]] std::span<const Cell> last_cells() const { return pieces_[count_ - 1].cells; }

  GroupSet groups;
  OutputSpan whole;  ///< Its times and marks, with any pauses in it; no cells.
  Time selected{0};
  Time lit{0};
  bool lit_only_while_shifting = false;

 private:
  /// The outputs held still for this long.
  struct Piece {
    std::vector<Cell> cells;
    Time length{0};
    Time lit{0};
    Picture pattern;
  };

  [[nodiscard]] const Piece& meant(std::size_t first, std::size_t end) const;

  std::vector<Piece> pieces_;  ///< Past `count_` they are kept for their storage.
  std::size_t count_ = 0;
  Picture scratch_;
};

/// Adds a later span's times to `total`, which starts over if `first`.
void accumulate(OutputSpan& total, const OutputSpan& span, bool first);
/// True if `ghost` lights a lamp that `picture` does not.
bool adds_light(const Picture& ghost, const Picture& picture);

}  // namespace vfdproto
