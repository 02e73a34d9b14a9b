// Pictures and text on a field of dots, where characters have no fixed places.
#pragma once

#include "panel/panel.hpp"
#include "vfdproto/encode.hpp"

namespace vfdproto {

/// A string for each row: "#" is lit, "." dark and "?" not known.
Names read_dots(const DotField& field, const Picture& picture);
/// Rows may be short, and too few. Throws if they do not fit.
void draw_dots(const DotField& field, const Names& rows, Picture& picture);

/// Blank columns part the characters. Empty if a dot is not known, or most shapes are no character.
std::optional<std::string> read_field_text(const DotField& field, const Picture& picture);
/// In proportional spacing. Throws if it does not fit, or the font lacks a character.
void draw_field_text(const DotField& field, std::string_view text, Alignment align,
                     Picture& picture);
/// The dots of each step of `text` coming in from the right, a column at a time.
std::vector<Names> scrolled_dots(const DotField& field, std::string_view text);

}  // namespace vfdproto
