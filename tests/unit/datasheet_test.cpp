// Vectors read off the datasheets, through the public API.
#include <doctest/doctest.h>

#include <array>
#include <vfdproto/vfdproto.hpp>

#include "base/strings.hpp"

using namespace vfdproto;

namespace {

std::string bits_for(const Names& chips, const Names& outputs, const ChipOptions& options = {}) {
  Frame frame;
  frame.outputs = outputs;
  return encode(Board::from_chips(chips, options), {&frame, 1}).at(0).bits;
}

Names hex_for(const Board& board, const Frame& frame) {
  Names lines;
  for (const Transfer& transfer : encode(board, {&frame, 1}))
    lines.push_back(format_bytes(transfer.bytes));
  return lines;
}

std::string reply_for(const std::string& chip, const std::string& key) {
  Frame frame;
  frame.keys = Names{key};
  return hex_for(Board::from_chips({chip}), frame).back();
}

}  // namespace

TEST_CASE("DS8187 table I, read by register bit") {
  constexpr std::array output_at_bit{3,  12, 17, 19, 5,  6,  7,  16, 18, 13, 20,
                                     23, 33, 1,  2,  21, 22, 11, 24, 27, 29, 30,
                                     31, 25, 26, 14, 9,  8,  15, 32, 10, 28, 4};
  for (std::size_t bit = 1; bit <= output_at_bit.size(); ++bit) {
    std::string word(34, '0');
    word[bit] = '1';
    const Names outputs{"OUT" + std::to_string(output_at_bit.at(bit - 1))};
    CHECK(bits_for({"ds8187"}, outputs, {{"load", "direct"}}) == word);
    word[0] = '1';
    CHECK(bits_for({"ds8187"}, outputs) == word);
  }
}

TEST_CASE("a DS8187 mask of the user's own must be a permutation") {
  Names mask;
  for (int bit = 33; bit >= 1; --bit) mask.push_back(std::to_string(bit));
  CHECK(bits_for({"ds8187"}, {"OUT1"}, {{"pla", join(mask, ",")}}) ==
        '1' + std::string(32, '0') + '1');
  mask[0] = "1";
  CHECK_THROWS_AS(bits_for({"ds8187"}, {}, {{"pla", join(mask, ",")}}), Error);
  CHECK_THROWS_AS(bits_for({"ds8187"}, {}, {{"pla", "1,2,3"}}), Error);
}

TEST_CASE("AN-371 figure 13: a 5 goes top row first, each row low bit first") {
  std::string word = "1";
  for (const int row : {0x1F, 0x10, 0x10, 0x1E, 0x01, 0x11, 0x0E}) {
    for (int bit = 0; bit < 5; ++bit) word += (row >> bit & 1) != 0 ? '1' : '0';
  }
  Frame frame;
  frame.text = "5";
  const auto transfers = encode(Board::load("an371-32"), {&frame, 1});
  REQUIRE(transfers.size() == 64);
  CHECK(transfers[1].bus == "anodes");
  CHECK(transfers[1].bits == word);
  CHECK(transfers[2].bits == "0");  // One clock walks the grid on.
}

TEST_CASE("CS1087 table 1, and the anodes that the SO-28 lacks") {
  CHECK(bits_for({"cs1087"}, {"GRID1", "AN1", "AN14", "AN29"}) ==
        "10010000000000001000000000000001");
  CHECK(bits_for({"cs1087"}, {"GRID1"}, {{"order", "descending"}}) == std::string(31, '0') + '1');
  constexpr std::array bonded{2, 3, 4, 6, 9, 11, 12, 13, 14, 15, 17, 19, 20, 21, 22, 24, 25, 26};
  for (int anode = 1; anode <= 29; ++anode) {
    const Names outputs{"AN" + std::to_string(anode)};
    if (contains(bonded, anode)) {
      CHECK(bits_for({"cs1087"}, outputs, {{"package", "so28"}}).find('1') == anode + 2);
    } else {
      CHECK_THROWS_AS(bits_for({"cs1087"}, outputs, {{"package", "so28"}}), Error);
    }
  }
}

TEST_CASE("which output the first bit reaches") {
  const std::map<std::string, std::pair<std::string, std::size_t>> first{
      {"max6920", {"OUT11", 12}}, {"max6921", {"OUT19", 20}}, {"max6931", {"OUT19", 20}},
      {"hv5812", {"OUT20", 20}},  {"ucn5818", {"OUT32", 32}}, {"sn75518", {"Q32", 32}},
      {"74hc595", {"Q7", 8}},     {"mm58241", {"OUT1", 32}},  {"mm58342", {"OUT1", 20}}};
  for (const auto& [chip, fact] : first)
    CHECK(bits_for({chip}, {fact.first}) == '1' + std::string(fact.second - 1, '0'));
  CHECK(bits_for({"mm5451"}, {"OUT1", "OUT35"}) == "11" + std::string(33, '0') + '1');
  CHECK_THROWS_AS(bits_for({"mm5450"}, {"OUT35"}), Error);
}

TEST_CASE("a cascade sends its farthest chip first, where the part allows one") {
  CHECK(bits_for({"mm58241", "mm58242"}, {"u2.OUT1", "u1.OUT1"}) ==
        '1' + std::string(19, '0') + '1' + std::string(31, '0'));
  CHECK(bits_for({"max6921", "max6931"}, {}).size() == 40);
  for (const Names& chips : {Names{"mm58348", "mm58348"}, Names{"max6931", "max6921"},
                             Names{"dl8837", "dl8837"}, Names{"cs1087", "mm58341"}}) {
    CHECK_THROWS_AS(Board::from_chips(chips), Error);
  }
}

TEST_CASE("display mode codes") {
  const std::vector<std::tuple<std::string, int, std::string>> modes{
      {"dl8837", 6, "02"},  {"dl8837", 7, "03"},  {"tm1628", 4, "00"},  {"pt6961", 6, "02"},
      {"pt6311", 8, "00"},  {"pt6311", 11, "0A"}, {"pt6311", 16, "0F"}, {"pt6312", 4, "00"},
      {"pt6312", 11, "07"}, {"pt6315", 11, "07"}, {"pt6315", 12, "08"}};
  for (const auto& [chip, grids, code] : modes) {
    Frame frame;
    frame.grids = grids;
    CHECK(hex_for(Board::from_chips({chip}), frame).front() == code);
  }
}

TEST_CASE("key layouts") {
  CHECK(reply_for("dl8837", "KS1/K2") == "42 02 00 00 00 00");
  CHECK(reply_for("dl8837", "KS10/K1") == "42 00 00 00 00 08");
  CHECK(reply_for("pt6961", "KS2/K3") == "42 20 00 00 00 00");
  CHECK(reply_for("tm1638", "KS1/K3") == "42 01 00 00 00");
  CHECK(reply_for("tm1638", "KS8/K1") == "42 00 00 00 40");
  CHECK(reply_for("pt6311", "KS12/K4") == "42 00 00 00 00 00 80");
  CHECK(reply_for("pt6312", "KS4/K3") == "42 00 40 00");
  CHECK(reply_for("pt6315", "KS13/K2") == "42 00 00 00 02");
  CHECK(reply_for("tm1637", "KS3/K1") == "42 F5");
  CHECK(reply_for("tm1637", "KS8/K2") == "42 E8");
}

TEST_CASE("an LED of the port is lit by a 0") {
  Frame frame;
  frame.leds = Names{"LED1", "LED3"};
  CHECK(hex_for(Board::from_chips({"pt6311"}), frame).back() == "41 FA");
}

TEST_CASE("MAX7219 registers, with DIG7 leftmost and segment A in D6") {
  Frame frame;
  frame.text = "7.";
  frame.brightness = 4;
  CHECK(join(hex_for(Board::from_chips({"max7219"}), frame), ",") ==
        "0F 00,09 00,0B 07,0A 04,01 00,02 00,03 00,04 00,05 00,06 00,07 00,08 F0,0C 01");
}

TEST_CASE("the six-digit TM1637 module is wired 3-2-1-6-5-4") {
  Frame frame;
  frame.text = "123456";
  CHECK(hex_for(Board::load("tm1637-6digit"), frame).at(1) == "C0 4F 5B 06 7D 6D 66");
}
