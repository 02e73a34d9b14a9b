#include "diagram.hpp"

using namespace vfdproto;

namespace {

constexpr auto start_bit = R"({"type": "start-bit"})";
const ReaderSetup four_clocks{.words = {.clocks = 4}};

/// A space is a long pause.
Diagram clocked_in(std::string_view bits) {
  std::string clock = "_";
  std::string data = "_";
  for (const char bit : bits) {
    clock += bit == ' ' ? repeated("_", 40) : "_-";
    data += bit == ' ' ? repeated("_", 40) : std::string(2, bit);
  }
  return {{Role::clk, clock + '_'}, {Role::data, data}};
}

}  // namespace

TEST_CASE("zeros between words are skipped, and the last clock ends a word") {
  const LinkResult read = read_through(start_bit, clocked_in("0010101001100"),
                                       {.words = {.clocks = 4}, .from_reset = true});
  CHECK(read.transfers == Names{"1010", "1001"});
  CHECK(read.ends.at(0) == 12us);
}

TEST_CASE("pauses show where words begin in a capture that opens mid-word") {
  const LinkResult read = read_through(start_bit, clocked_in("11 1011 1101 1001 "), four_clocks);
  CHECK(read.transfers == Names{"1011", "1101", "1001"});
  CHECK(read.warnings == Names{"lost-step"});
}

TEST_CASE("a high DATA ENABLE masks the data") {
  const Diagram diagram{{Role::clk, "_-_-_-_-_"},  //
                        {Role::data, "-"},         //
                        {Role::latch, "__--_____"}};
  const auto masked = R"({"type": "start-bit", "data_enable": true})";
  CHECK(read_through(masked, diagram, {.words = {.clocks = 4}, .from_reset = true}).transfers ==
        Names{"1011"});
}
