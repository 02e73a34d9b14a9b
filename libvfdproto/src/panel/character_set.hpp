// A character chip holds a code for each digit, and draws it by itself. So such a digit has eight
// hidden lamps for the bits of its code, and its dots follow from those.
#pragma once

#include "chip/character_memory.hpp"
#include "panel/font.hpp"

namespace vfdproto {

class CharacterSet {
 public:
  /// `own_codes` amend the chip's.
  CharacterSet(const CharacterMemory& memory, const Json& own_codes, const Font& font);

  /// 0 for a code that has none, or shows a glyph.
  [[nodiscard]] char32_t character_of(std::uint8_t code) const { return characters_[code]; }
  [[nodiscard]] bool is_glyph(std::uint8_t code) const {
    return glyphs_.shown_by(code) && characters_[code] == 0;
  }
  [[nodiscard]] std::optional<std::uint8_t> code_of(char32_t character) const;
  [[nodiscard]] std::uint8_t blank() const { return blank_; }
  /// Sets the dots of a code, row by row. They are unseen if the font lacks its character. `cells`
  /// start with the chip's glyphs.
  void draw(std::uint8_t code, std::span<const Cell> cells, std::span<Cell> dots) const;

 private:
  CodeTable characters_;
  std::map<char32_t, std::uint8_t> codes_;
  std::vector<std::optional<Shape>> shapes_;
  GlyphSpec glyphs_;

  std::size_t columns_;
  std::uint8_t blank_;
};

}  // namespace vfdproto
