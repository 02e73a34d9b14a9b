// A display RAM that holds character codes. It is cut into lines, and a shift slides each line
// round within itself, so what a place on the glass shows depends on both.
#pragma once

#include <array>

#include "chip/chip_state.hpp"
#include "io/json.hpp"

namespace vfdproto {

/// The character of each code; 0 where none is known.
using CodeTable = std::array<char32_t, 256>;

/// Adds `codes`, an object such as {"41": "ABC"}: a first code, and the characters from there on.
void read_codes(const Json& codes, CodeTable& table);

/// The addresses of each line.
class LineLayout {
 public:
  explicit LineLayout(const Json& lines);

  [[nodiscard]] int line_count() const {
    return static_cast<int>(addresses_.size() / line_length_);
  }
  [[nodiscard]] std::size_t line_length() const { return line_length_; }
  /// Line after line.
  [[nodiscard]] const std::vector<std::uint8_t>& addresses() const { return addresses_; }
  [[nodiscard]] bool has(std::size_t address) const {
    return address < places_.size() && places_[address] >= 0;
  }
  /// These take an address that it has.
  [[nodiscard]] std::size_t line_of(std::size_t address) const {
    return place_of(address) / line_length_;
  }
  /// On through the next line, and round from the last to the first.
  [[nodiscard]] std::size_t stepped(std::size_t address, int by) const;
  /// Round within its own line.
  [[nodiscard]] std::size_t shifted(std::size_t address, int by) const;

 private:
  [[nodiscard]] std::size_t place_of(std::size_t address) const {
    return static_cast<std::size_t>(places_.at(address));
  }

  std::vector<std::uint8_t> addresses_;
  std::array<int, 256> places_{};
  std::size_t line_length_ = 0;
};

/// Characters that the host draws.
struct GlyphSpec {
  /// What a glyph's bytes are, in turn.
  enum class Order {
    rows,          ///< From the top. Bit 0 is the right dot.
    columns_down,  ///< From the left. Bit 0 is the top dot.
    columns_up,    ///< From the left. Bit 7 is the top dot.
  };

  std::size_t count = 0;
  std::size_t bytes = 0;
  std::size_t codes = 0;  ///< So many codes from `first_code` show them, over and over.
  std::size_t first_code = 0;
  Order order = Order::rows;
  bool addressed_whole = false;  ///< An address counts glyphs, and not their bytes.

  [[nodiscard]] std::size_t size() const { return count * bytes; }
  [[nodiscard]] std::size_t address_step() const { return addressed_whole ? bytes : 1; }
  [[nodiscard]] std::optional<std::size_t> shown_by(std::uint8_t code) const {
    return code - first_code < codes ? std::optional((code - first_code) % count) : std::nullopt;
  }
  /// Which of a glyph's bits is this dot, on a glass `columns` wide. Empty if none is.
  [[nodiscard]] std::optional<std::size_t> bit_at(std::size_t row, std::size_t column,
                                                  std::size_t columns) const;
};

struct CharacterMemory {
  std::vector<LineLayout> layouts;  ///< For each line mode. Empty if the chip has no such memory.
  std::size_t usual_layout = 0;
  std::size_t size = 0;  ///< One past the highest address.
  std::uint8_t blank = ' ';
  bool clear_at_power_on = false;
  bool ends_at_grids = false;  ///< Places past the scanned grids are dark.
  bool wraps_at_grids = false;
  bool has_marks = false;  ///< Bit 0 of each place's grid is a point, and bit 1 makes it a comma.
  CodeTable codes{};
  GlyphSpec glyphs;
  Json usual_panel;

  /// The code on show at each unshifted address, then the glyphs; a cell a bit.
  [[nodiscard]] std::size_t cell_count() const { return 8 * (size + glyphs.size()); }
  /// The usual one if `settings` do not say.
  [[nodiscard]] const LineLayout& layout(const Settings& settings) const;
  /// The address on show where the usual layout has `place` at no shift. Empty if it is dark.
  [[nodiscard]] std::optional<std::size_t> address_shown(std::size_t place,
                                                         const Settings& settings) const;

  void show(const ChipContents& contents, std::span<Cell> cells) const;
  /// The RAM that shows `cells`. It is unknown behind those that are undriven.
  [[nodiscard]] Bytes ram_showing(std::span<const Cell> cells, const Settings& settings) const;
};

/// From the "characters" of a chip file.
CharacterMemory read_character_memory(const Json& section);

}  // namespace vfdproto
