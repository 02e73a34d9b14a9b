#include "panel/character_set.hpp"

namespace vfdproto {

CharacterSet::CharacterSet(const CharacterMemory& memory, const Json& own_codes, const Font& font)
    : characters_(memory.codes),
      glyphs_(memory.glyphs),

      columns_(font.type().columns),
      blank_(memory.blank) {
  CodeTable own{};
  read_codes(own_codes, own);
  read_codes(own_codes, characters_);
  // Where several codes show a character, the board's own is sent, or else the one of ASCII.
  for (const bool ascii : {false, true}) {
    for (std::size_t code = characters_.size(); code-- > 0;) {
      if (!ascii || characters_[code] == code)
        codes_[characters_[code]] = static_cast<std::uint8_t>(code);
    }
  }
  for (std::size_t code = 0; code < characters_.size(); ++code) {
    if (own[code] != 0) codes_[own[code]] = static_cast<std::uint8_t>(code);
    const std::vector<Shape>& shapes = font.shapes_of(characters_[code]);
    shapes_.push_back(shapes.empty() ? std::nullopt : std::optional(shapes.front()));
  }
  codes_.erase(0);
}

std::optional<std::uint8_t> CharacterSet::code_of(char32_t character) const {
  // A chip with capitals alone shows them for small letters too.
  if (character >= U'a' && character <= U'z' && !codes_.contains(U'a')) character -= U'a' - U'A';
  const auto found = codes_.find(character);
  return found == codes_.end() ? std::nullopt : std::optional(found->second);
}

void CharacterSet::draw(std::uint8_t code, std::span<const Cell> cells,
                        std::span<Cell> dots) const {
  if (!is_glyph(code)) {
    const auto& shape = shapes_[code];
    for (std::size_t dot = 0; dot < dots.size(); ++dot)
      dots[dot] = !shape ? Cell::unseen : ((*shape)[dot] ? Cell::high : Cell::low);
    return;
  }
  if (columns_ == 0 || columns_ > 8) {
    std::fill(dots.begin(), dots.end(), Cell::unseen);
    return;
  }
  const auto glyph = cells.subspan(glyphs_.shown_by(code).value_or(0) * glyphs_.bytes * 8);
  for (std::size_t dot = 0; dot < dots.size(); ++dot) {
    const auto bit = glyphs_.bit_at(dot / columns_, dot % columns_, columns_);
    dots[dot] = bit ? glyph[*bit] : Cell::low;
  }
}

}  // namespace vfdproto
