// Text and segment names to a picture, and back.
#pragma once

#include "panel/panel.hpp"
#include "vfdproto/encode.hpp"

namespace vfdproto {

/// One digit's share of a text.
struct TextCell {
  char32_t character = U' ';
  bool point = false;
  bool colon = false;
};

/// Splits `text` over the digits from `first` on: a "." or ":" joins the character before it if
/// that digit has the lamp. Cells past the last digit are split as if it went on.
std::vector<TextCell> split_text(const Panel& panel, std::string_view text, std::size_t first = 0);

/// Lights `text` in `picture`. Throws if it does not fit or a character cannot be drawn.
void draw_text(const Panel& panel, std::string_view text, Alignment align, Picture& picture);
/// The same for a string of segment names for each digit.
void draw_segments(const Panel& panel, const Names& segments, Picture& picture);
void draw_icons(const Panel& panel, const Names& icons, Picture& picture);

/// Empty while any of the digit's lamps is unseen.
std::optional<Shape> shape_in(const Digit& digit, const Picture& picture);
/// Where a letter and a figure share a shape, its neighbours decide.
std::string read_text(const Panel& panel, const Picture& picture);
Names read_segments(const Panel& panel, const Picture& picture);
Names read_icons(const Panel& panel, const Picture& picture);

/// How a text stands to a picture, from worst to best. Each is the worst of its digits.
enum class TextFit {
  differs,
  nearest,    ///< A shape reads so only by being near.
  illegible,  ///< A "?" stands for a shape that is no character.
  variant,    ///< A shape is in the font, but is not the one that is drawn.
  exact,      ///< "HELL0" and "HELLO" both are.
};

/// `text` is left-aligned.
TextFit fit_of(const Panel& panel, const Picture& picture, std::string_view text);
/// True if the text that is read from `picture` is enough to draw it again.
bool text_tells_all(const Panel& panel, const Picture& picture);

}  // namespace vfdproto
