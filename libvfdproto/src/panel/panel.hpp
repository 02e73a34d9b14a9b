// A panel is lamps, and one rule: a lamp is lit when all the outputs it names are active.
#pragma once

#include "chip/chip_state.hpp"
#include "panel/character_set.hpp"
#include "panel/font.hpp"

namespace vfdproto {

/// One output of the board, and the level at which it is active.
struct ActiveOutput {
  std::size_t cell;
  Cell active;
  bool operator==(const ActiveOutput&) const = default;
  [[nodiscard]] Cell inactive() const { return active == Cell::high ? Cell::low : Cell::high; }
};
using ActiveOutputs = std::vector<ActiveOutput>;

/// High if all terms are active, low if one is not, and otherwise unseen.
inline Cell all_active(const ActiveOutputs& terms, std::span<const Cell> cells) {
  Cell result = Cell::high;
  for (const ActiveOutput& term : terms) {
    if (cells[term.cell] == term.active) continue;
    if (cells[term.cell] != Cell::unseen) return Cell::low;
    result = Cell::unseen;
  }
  return result;
}

struct Lamp {
  ActiveOutputs lines;
  /// The outputs that the host scans. Empty for a static lamp, or where the chip does the scanning.
  ActiveOutputs select;
  bool ignores_blanking = false;  ///< The board has a blanking pin, which gates none of these.
};

/// High, low or unseen for each lamp of a panel.
using Picture = std::vector<Cell>;

struct Digit {
  static constexpr std::size_t unwired = SIZE_MAX;
  std::shared_ptr<const Font> font;
  std::vector<std::size_t> lamps;  ///< For each segment of the type.
  std::size_t code_lamp =
      unwired;  ///< On a character chip, the first of eight. Its dots come next.
  std::size_t comma_lamp = unwired;  ///< The tail that makes its point a comma.
  std::size_t first_glyph_cell = 0;  ///< Of its character chip.

  [[nodiscard]] const DigitType& type() const { return font->type(); }
  [[nodiscard]] bool has(std::size_t segment) const { return lamps[segment] != unwired; }
  [[nodiscard]] bool is_known(const Picture& picture) const {
    return std::none_of(lamps.begin(), lamps.end(), [&](std::size_t lamp) {
      return lamp != unwired && picture[lamp] == Cell::unseen;
    });
  }
  /// Empty while a bit of it is unseen.
  [[nodiscard]] std::optional<std::uint8_t> code_in(const Picture& picture) const;
  [[nodiscard]] bool is_lit(std::size_t segment, const Picture& picture) const {
    return has(segment) && picture[lamps[segment]] == Cell::high;
  }
};

/// One field of dots, with no digits. Its lamps are the panel's first, row by row.
struct DotField {
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::shared_ptr<const Font> font;
  std::shared_ptr<const Font> large_font;  ///< For reading shapes that overflow the other.

  [[nodiscard]] std::size_t size() const { return columns * rows; }
};

/// What the host steps through when it multiplexes.
enum class ScanAxis { digits, segments };

struct Panel {
  std::vector<Lamp> lamps;
  std::vector<Digit> digits;
  DotField field;
  std::vector<std::size_t> row_starts;             ///< The first digit of each row but the first.
  std::shared_ptr<const CharacterSet> characters;  ///< Null unless the digits show codes.
  Names icons;
  std::vector<std::size_t> icon_lamps;
  Names key_names;  ///< The board's names, and beside them the chips' own.
  Names key_positions;
  std::optional<ScanAxis> scan_axis;
  Names
      channels;  ///< Those of the capture that lamps are wired to. Their cells are a board's last.

  [[nodiscard]] bool is_multiplexed() const;
  [[nodiscard]] bool has_field() const { return field.size() > 0; }
  [[nodiscard]] bool shows_text() const { return !digits.empty() || has_field(); }
  /// The digits of each row, from the top.
  [[nodiscard]] std::vector<std::span<const Digit>> rows() const;
  /// With nothing lit.
  [[nodiscard]] Picture blank() const;
  /// Sets the lamps of one digit of a character chip.
  void show_code(const Digit& digit, std::optional<std::uint8_t> code, std::span<const Cell> cells,
                 Picture& picture) const;
  /// What is lit while `cells` hold steady.
  void light(std::span<const Cell> cells, Picture& picture) const;
};

/// The lamps that one step of a scan can light.
struct ScanGroup {
  ActiveOutputs select;
  std::vector<std::size_t> lamps;
  bool has_digit = false;
};
/// In panel order. Static lamps are in no group.
std::vector<ScanGroup> scan_groups(const Panel& panel, ScanAxis axis);

/// A scan that takes longer than this flickers.
inline constexpr Time flicker_period = std::chrono::milliseconds(20);

}  // namespace vfdproto
