#include "base/numbers.hpp"

#include <doctest/doctest.h>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/csv.hpp"

using namespace vfdproto;

TEST_CASE("times are rounded to the nanosecond without passing through a double") {
  CHECK(parse_scaled_time("4.000120249999999", 9) == 4'000'120'250ns);
  CHECK(parse_scaled_time("1700000000.123456789", 9) == 1'700'000'000'123'456'789ns);
  CHECK(parse_scaled_time("-1,2e-07", 9) == -120ns);
  CHECK(parse_scaled_time("+996.000E-06", 9) == 996us);
  CHECK(parse_scaled_time("1499", -3) == 1ns);
  CHECK(parse_scaled_time("1e-12", 9) == 0ns);
  for (const char* bad : {"", ".", "1.2.3", "1e", "abc", "1e99", "--1"})
    CHECK_FALSE(parse_scaled_time(bad, 9));
}

TEST_CASE("ISO times agree with the Unix epoch in any zone") {
  // From: date -d 2024-01-02T03:04:05Z +%s
  CHECK(parse_iso_time("2024-01-02T03:04:05.123456780+00:00") == 1'704'164'645'123'456'780ns);
  CHECK(parse_iso_time("2024-01-02T08:34:05+05:30") == 1'704'164'645s);
  CHECK(parse_iso_time("2024-01-01T22:04:05-0500") == 1'704'164'645s);
  CHECK_FALSE(parse_iso_time("2024-02-30T03:04:05Z"));
}

TEST_CASE("durations and rates carry units") {
  CHECK(parse_duration("1.5ms") == 1500us);
  CHECK(parse_duration("2 µs") == 2us);
  CHECK(parse_duration("0") == 0ns);
  CHECK_FALSE(parse_duration("5"));
  CHECK(parse_frequency("12.500000 MHz") == Frequency{12.5e6});
  CHECK(parse_frequency("2 mHz") == Frequency{2e6});
  CHECK(parse_frequency("2e+06Hz") == Frequency{2e6});
  CHECK_FALSE(parse_frequency("0Hz"));
  CHECK(parse_share("38/2048") == 38.0 / 2048);
  CHECK_FALSE(parse_share("120%"));
}

TEST_CASE("a mistyped name gets the nearest choice") {
  CHECK(suggest("deocde", {"encode", "decode"}).starts_with("did you mean 'decode'?"));
  CHECK(suggest("zzz", {"OUT1", "OUT2", "OUT3", "OUT4", "OUT5"}) == "choices: OUT1..OUT5");
}

TEST_CASE("users' text stays text") {
  CHECK(printable("a\x1b[2J\xC2\x9B°") == "a\\x1B[2J\\x9B°");
  CHECK(to_utf8("25\xB0\x80") == "25°€");
  CHECK(csv_cell("=1+1") == "'=1+1");
  for (const char* text : {"-07", " =x", "'=x", "a,\"b\"", " 1 "}) {
    CsvCells cells;
    const std::string line = csv_cell(text) + ",next";
    REQUIRE(cells.split(line, ','));
    CHECK(without_formula_guard(cells[0]) == text);
  }
}
