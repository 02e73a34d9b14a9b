#include "panel/text.hpp"

#include <doctest/doctest.h>

#include "base/strings.hpp"
#include "panel/moving_text.hpp"

using namespace vfdproto;

namespace {

/// Digits with every segment wired, each to a lamp of its own.
Panel panel_of(const Names& types) {
  Panel panel;
  for (const std::string& type : types) {
    Digit digit{std::make_shared<Font>(DigitType::named(type).value_or(DigitType()))};
    for (std::size_t i = 0; i < digit.type().segments.size(); ++i) {
      const bool wired = digit.type().columns == 0 || i < digit.type().strokes();
      digit.lamps.push_back(wired ? panel.lamps.size() : Digit::unwired);
      if (wired) panel.lamps.emplace_back();
    }
    panel.digits.push_back(digit);
  }
  return panel;
}

Picture drawn(const Panel& panel, std::string_view text, Alignment align = Alignment::left) {
  Picture picture(panel.lamps.size(), Cell::low);
  draw_text(panel, text, align, picture);
  return picture;
}

std::string reading_of(const Names& segments) {
  const Panel panel = panel_of(Names(segments.size(), "7seg"));
  Picture picture(panel.lamps.size(), Cell::low);
  draw_segments(panel, segments, picture);
  return read_text(panel, picture);
}

}  // namespace

TEST_CASE("neighbours decide between a letter and a figure") {
  const Panel panel = panel_of(Names(8, "7seg"));
  for (const char* text : {"HELLO", "1050", "PASS", "OFF", "E01", "25°C", "25C", "CH2", "LOSS",
                           "E100", "HI 10.5", "StOP", "12:05", "-0.5"}) {
    CHECK(trim(read_text(panel, drawn(panel, text))) == text);
  }
}

TEST_CASE("common variants read as their figure") {
  CHECK(reading_of({"a b c f", "c d e f g", "a b c f g"}) == "769");
  CHECK(reading_of({"c d e f g", "a d e f g", "a d e f g", "a e f g"}) == "bEEF");
  CHECK(reading_of({"a c", "?"}) == "??");
}

TEST_CASE("each font draws printable ASCII, and reads back the same shape") {
  for (const char* type : {"7seg", "14seg", "16seg", "3x5", "5x7", "5x8", "8x8"}) {
    const Panel panel = panel_of({type});
    for (char character = ' '; character <= '~'; ++character) {
      const std::string text(1, character);
      INFO(std::string(type), " ", text);
      const Picture picture = drawn(panel, text);
      CHECK(contains(picture, Cell::high) == (character != ' '));
      CHECK(fit_of(panel, picture, text) >= TextFit::variant);
      if (panel.digits[0].type().rows >= 7) CHECK(read_text(panel, picture) == text);
    }
  }
}

TEST_CASE("alignment, mixed digits, and text that cannot be shown") {
  const Panel panel = panel_of({"5x7", "14seg", "7seg", "7seg", "7seg"});
  CHECK(read_text(panel, drawn(panel, "1.5", Alignment::right)) == "   1.5");
  CHECK(read_text(panel, drawn(panel, "1.5")) == "1 .5  ");
  CHECK(read_text(panel, drawn(panel, "7", Alignment::center)) == "  7  ");
  CHECK_THROWS_AS(drawn(panel, "123456"), Error);
  CHECK_THROWS_AS(drawn(panel, "€"), Error);
  CHECK(fit_of(panel, drawn(panel, "AB1"), "AB1.") == TextFit::differs);
}

TEST_CASE("scrolling and typing") {
  const Panel panel = panel_of(Names(3, "7seg"));
  CHECK(scrolled(panel, "1.2") == Names{"  1.", " 1.2", "1.2", "2", ""});
  CHECK(typed(panel, R"(12\x7F3\x0145\n6)") == Names{"1", "21", "1", "31", "431", "543", "", "6"});
}
