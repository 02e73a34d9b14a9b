// What every picture of a frame draws from.
#pragma once

#include "board/snapshot.hpp"
#include "io/output.hpp"

namespace vfdproto {

/// The chips' raw bits, for a board whose panel nobody has described.
struct BitMatrix {
  struct Row {
    std::string label;
    std::size_t first;  ///< Into a scene's bits.
    Names columns;
  };
  std::vector<Row> rows;
  std::size_t size = 0;

  /// No rows if the board has a panel of its own.
  static BitMatrix of(const BoardModel& board);
};

/// How a lit lamp is drawn beside the others.
enum class Shade : std::uint8_t {
  usual,
  dim,
  dimmer,
  dimmest,
  steady,  ///< No blanking pin gates it, so it stays bright while the rest are dimmed or off.
};

struct Scene {
  Frame frame;
  Picture lamps;
  std::vector<Shade> shades;
  std::vector<Cell> bits;
  std::vector<bool> changed;  ///< For each bit: it differs from the scene before.

  /// Moves on to `next`, which is `shown` with names.
  void show(const BoardModel& board, const Frame& next, const Snapshot& shown);
  /// The time, settings and keys, in a line.
  [[nodiscard]] std::string caption() const;
  /// True if a person would see anything.
  [[nodiscard]] bool is_lit(const Panel& panel) const;
};

struct ArtStyle {
  bool colour = false;
  std::size_t width = 80;
};
/// Lines of segment art, the caption first.
Names draw_art(const BoardModel& board, const Scene& scene, ArtStyle style);

/// How strongly lit lamps are drawn, 0 to 1. The stored picture shows faintly while it is off.
double glow_of(const Frame& frame);
/// An svg element. Lamp n has the id "Ln" and bit n the id "Bn", for a script to switch.
void write_svg(Output& out, const BoardModel& board, const Scene& scene);

}  // namespace vfdproto
