// Lamps, from the outputs that a board names.
#include "board/board_model.hpp"
#include "diagram.hpp"
#include "panel/text.hpp"

using namespace vfdproto;

namespace {

BoardPtr board_with(std::string_view chip, std::string_view panel) {
  return build_board(parse_json(
      formatted(R"({{"chips": [{{"chip": "{}"}}], "panel": {}}})", chip, panel), "board"));
}

/// `cells` has '0', '1' or '?' for the first few; the rest are low.
Picture lit_by(const BoardModel& board, std::string_view cells) {
  std::vector<Cell> all(board.cell_count, Cell::low);
  for (std::size_t i = 0; i < cells.size(); ++i)
    all[i] = cells[i] == '?' ? Cell::unseen : (cells[i] == '1' ? Cell::high : Cell::low);
  Picture picture;
  board.panel.light(all, picture);
  return picture;
}

}  // namespace

TEST_CASE("a lamp is lit when all its outputs are active, and dark when any one is not") {
  const BoardPtr board = board_with("74hc595", R"({"icons": {"bell": ["Q0", "!Q1"]}})");
  CHECK(lit_by(*board, "10").at(0) == Cell::high);
  CHECK(lit_by(*board, "11").at(0) == Cell::low);
  CHECK(lit_by(*board, "0?").at(0) == Cell::low);
  CHECK(lit_by(*board, "1?").at(0) == Cell::unseen);
}

TEST_CASE("a digit needs its select as well as its segments") {
  const BoardPtr board = board_with(
      "74hc595",
      R"({"segments": {"b": "Q0", "c": "Q1", "dp": "Q2"}, "digits": [{"select": "Q3"}, {"select": "!Q4"}]})");
  CHECK(read_text(board->panel, lit_by(*board, "11111")) == "1. ");
  CHECK(read_text(board->panel, lit_by(*board, "11000")) == " 1");
  CHECK(read_segments(board->panel, lit_by(*board, "1?011")) == Names{"?", ""});
}

TEST_CASE("rows of characters take addresses in any order, and a board's own codes") {
  const BoardPtr board =
      board_with("hd44780", R"({"characters": ["01..00", "02"], "codes": {"80": "AB"}})");
  // Codes 81, 80 and 21, low bit first.
  const Picture picture = lit_by(*board,
                                 "10000001"
                                 "00000001"
                                 "10000100");
  CHECK(read_text(board->panel, picture) == "AB\n!");
  CHECK(fit_of(board->panel, picture, "AB\n! ") == TextFit::exact);
  CHECK(fit_of(board->panel, picture, "AB") == TextFit::differs);
  CHECK(board->panel.characters->code_of(U'A') == 0x80);
  CHECK(board->panel.characters->code_of(U'g') == 'g');
}

TEST_CASE("a row cannot name an address that the chip lacks") {
  CHECK_THROWS_WITH(board_with("hd44780", R"({"characters": ["27..28"]})"),
                    doctest::Contains("address 28"));
}
