// Commands as the datasheets give them, and the state that each leaves.
#include "diagram.hpp"
#include "vfdproto/vfdproto.hpp"

using namespace vfdproto;

namespace {

/// A chip that is sent one transfer every 10 ms.
class Bench {
 public:
  explicit Bench(const std::string& chip, const ChipOptions& options = {}, bool from_reset = true)
      : session_(Board::from_chips({chip}, options), {},
                 {{},
                  [this](const Transfer& transfer) { meaning = transfer.meaning; },
                  [this](const Warning& warning) { warnings.push_back(warning.code); }},
                 {.from_reset = from_reset}) {}

  /// Transfers are parted by "|".
  const Frame& send(std::string_view transfers, Time spacing = 10ms) {
    for (const std::string& text : split(transfers, '|'))
      session_.send({.time = now_ += spacing, .bytes = parse_bytes(text).value_or(Bytes())});
    session_.advance(now_ += 10ms);
    return session_.frame();
  }

  Names warnings;
  std::string meaning;

 private:
  Session session_;
  Time now_{0};
};

/// An 8x2 HD44780 on eight lines, cleared and set to two lines.
class Lcd : public Bench {
 public:
  explicit Lcd(const std::string& rom = "A00")
      : Bench("hd44780", {{"size", "8x2"}, {"bus", "8"}, {"rom", rom}}) {
    run("38 0C");
  }

  /// Instructions in hex.
  const Frame& run(std::string_view bytes) { return send("00 " + join(words(bytes), "|00 ")); }
  const Frame& write_codes(std::string_view bytes) {
    return send("01 " + join(words(bytes), "|01 "));
  }
  const Frame& write(std::string_view text) {
    return write_codes(format_bytes({text.begin(), text.end()}));
  }
};

std::string ram_of(const Frame& frame) { return format_bytes(*frame.ram); }

}  // namespace

TEST_CASE("a fixed address keeps only the last byte, and the setting outlives its transfer") {
  Bench chip("tm1637");
  CHECK(ram_of(chip.send("44 | C1 11 22")) == "?? 22 ?? ?? ?? ??");
  CHECK(ram_of(chip.send("40 | C1 33 44")) == "?? 33 44 ?? ?? ??");
}

TEST_CASE("a write past the end is dropped on one chip, and wraps on another") {
  Bench drops("tm1637");
  CHECK(ram_of(drops.send("C5 11 22")) == "?? ?? ?? ?? ?? 11");
  CHECK(drops.warnings == Names{"bad-address"});
  Bench wraps("ht16k33");
  const std::string ram = ram_of(wraps.send("E0 0F 11 22"));
  CHECK(ram.starts_with("22 ??"));
  CHECK(ram.ends_with("?? 11"));
  CHECK(wraps.warnings.empty());
}

TEST_CASE("a new display mode turns the display off, and the same one again does not") {
  Bench chip("tm1628");
  CHECK(*chip.send("C0 00 | 8F | 03").on);
  CHECK_FALSE(*chip.send("00").on);
}

TEST_CASE("a register word goes through the chip's font when its digit is masked") {
  Bench chip("max7219");
  CHECK(chip.send("0B 00 | 01 07 | 09 01").text->back() == '7');
  CHECK(chip.send("09 00").segments->back() == "e f g");
}

TEST_CASE("the HT16K33 is lit only with both its oscillator and its display on") {
  Bench chip("ht16k33");
  CHECK_FALSE(*chip.send("E0 81").on);
  CHECK(*chip.send("E0 21").on);
  CHECK(*chip.send("E0 85").blink == 2);
  CHECK(*chip.send("E0 E0").duty == 1.0 / 16);
  CHECK_FALSE(*chip.send("E0 20").on);
}

TEST_CASE("HT16K33 keys are two bytes a strobe, read from the pointer") {
  Bench chip("ht16k33");
  CHECK(*chip.send("E0 40 | E1 01 00 00 10 00 00").keys == Names{"KS0/K1", "KS1/K13"});
  CHECK(*chip.send("E0 43 | E1 00 80").keys == Names{"KS0/K1", "KS2/K8"});
  CHECK(*chip.send("E0 60 | E1 FF").keys == Names{"KS0/K1", "KS2/K8"});
}

TEST_CASE("the address runs from the end of one line into the other, both ways") {
  Lcd lcd;
  lcd.run("A7");
  CHECK(*lcd.write("xAB").text == "        \nAB      ");
  lcd.run("04 80");
  lcd.write("1y");
  CHECK(lcd.write("z").ram->at(0x66) == 'z');
}

TEST_CASE("address 28 acts as 40, and one further on gets a warning") {
  Lcd lcd;
  lcd.run("A8");
  CHECK(*lcd.write("A").text == "        \nA       ");
  CHECK(lcd.warnings.empty());
  lcd.run("B0");
  CHECK(lcd.warnings == Names{"bad-address"});
}

TEST_CASE("a shift moves both lines, each round within itself, and home undoes it") {
  Lcd lcd;
  lcd.write("AB");
  lcd.run("E7");
  lcd.write("Z");
  CHECK(*lcd.run("1C").text == " AB     \nZ       ");
  CHECK(*lcd.run("18 18").text == "B       \n        ");
  CHECK(*lcd.run("02").text == "AB      \n        ");
}

TEST_CASE("entry mode can shift the display at each write") {
  Lcd lcd;
  lcd.run("88 07");
  CHECK(*lcd.write("AB").text == "      AB\n        ");
}

TEST_CASE("clear blanks the RAM, and makes the address count up from 0") {
  Lcd lcd;
  lcd.write("old");
  lcd.run("04 1C 01");
  CHECK(*lcd.write("AB").text == "AB      \n        ");
}

TEST_CASE("with one line, the second row of the glass is dark") {
  Lcd lcd;
  lcd.run("C0");
  lcd.write("AB");
  CHECK(*lcd.run("30").text == "        \n        ");
  CHECK(*lcd.run("38").text == "        \nAB      ");
}

TEST_CASE("the cursor follows moves and reads, and has an address only while it shows") {
  Lcd lcd;
  CHECK_FALSE(lcd.run("C3").cursor_at.known());
  CHECK(*lcd.run("0E 10").cursor_at == 0x42);
  CHECK(*lcd.send("03 20 | 02 43").cursor_at == 0x43);
}

TEST_CASE("a glyph is read by its dots, under both of its codes") {
  Lcd lcd;
  lcd.run("48");
  lcd.write_codes("1F 04 04 04 04 04 04 00");  // A T.
  lcd.run("02");
  CHECK(*lcd.write_codes("01 09 02").text == "TT?     \n        ");
  CHECK(lcd.meaning == "write glyph 2 at 02");
}

TEST_CASE("the two ROMs differ outside ASCII") {
  CHECK(Lcd("A00").write_codes("5C 7E DF E4 F4 FF B1").text->starts_with("¥→°μΩ█ｱ "));
  CHECK(Lcd("A02").write_codes("5C 7E B0 E4 80 9F FF").text->starts_with("\\~°äБ∩ÿ "));
}

TEST_CASE("a byte too soon after a clear gets a warning, unless the chip said it was ready") {
  Lcd lcd;
  lcd.send("00 01 | 02 00 | 01 41", 100us);
  CHECK(lcd.warnings.empty());
  CHECK(lcd.send("00 01 | 02 80 | 01 42", 100us).text->front() == 'B');
  CHECK(lcd.warnings == Names{"busy"});
}

TEST_CASE("characters written before any address stay unknown") {
  Bench lcd("hd44780", {{"size", "8x1"}, {"bus", "8"}}, false);
  CHECK(*lcd.send("01 41 | 00 82 | 01 42").text == "??B?????");
  CHECK(lcd.warnings == Names{"cut-transfer"});
}
