// Shapes that are in no font of ours.
#include <random>

#include "diagram.hpp"
#include "panel/font.hpp"

using namespace vfdproto;

namespace {

Font font_of(std::string_view type) { return Font(DigitType::named(type).value_or(DigitType())); }

/// Rows of dots, or the names of strokes. 0 if it is not read.
char nearest(std::string_view type, std::string_view drawing) {
  const Font font = font_of(type);
  Names dots;
  Shape shape = font.type().shape_of(drawing, dots);
  for (std::size_t y = 0; y < dots.size(); ++y) {
    for (std::size_t x = 0; x < dots[y].size(); ++x)
      shape[y * font.type().columns + x] = dots[y][x] == '#';
  }
  REQUIRE(font.readings_of(shape).empty());
  return static_cast<char>(font.nearest_to(shape));
}

}  // namespace

TEST_CASE("dots a little off, or in another size or place") {
  CHECK(nearest("5x7", "####. #...# #...# ####. #..#. #..#. #...#") == 'R');
  CHECK(nearest("5x7", ".###. #...# ....# ..##. .#... #...# #####") == '2');
  CHECK(nearest("5x7", "#..#. #..#. ####. #..#. #..#. #..#. #..#.") == 'H');
  CHECK(nearest("8x8", "........ .#....#. .#...#.. .####... .#..#... .#...#.. .#....#.") == 'K');
}

TEST_CASE("a shape between two characters is neither") {
  CHECK(nearest("5x7", "##### #.... #.... ####. #.... #.... ###..") == 0);
  CHECK(nearest("14seg", "a b c e f g1 g2 m") == 0);
}

TEST_CASE("other usual forms on 14 and 16 segments") {
  CHECK(nearest("14seg", "b c h m") == 'V');
  CHECK(nearest("14seg", "b c e f h j l") == 'M');
  CHECK(nearest("16seg", "a1 a2 c d1 d2 g2 h") == 'S');
  CHECK(nearest("16seg", "d1 e g1 l") == 'o');
}

TEST_CASE("seven segments are read exactly or not at all") {
  CHECK(nearest("7seg", "a b d e f") == 0);
}

TEST_CASE("scattered dots are hardly ever a character") {
  const Font font = font_of("5x7");
  std::mt19937 random(1);
  int read = 0;
  for (int i = 0; i < 200; ++i) {
    Shape shape;
    for (std::size_t dot = 0; dot < 35; ++dot) shape[dot] = random() % 5 < 2;
    read += font.nearest_to(shape) != 0 ? 1 : 0;
  }
  CHECK(read <= 6);
}
