// The two links that have only a clock and data.
#include "diagram.hpp"

using namespace vfdproto;

namespace {

/// Each bit is on the data line for a whole clock, and each space is a pause of 2 ms.
Diagram clocked(std::string_view bits) {
  std::string clock = "__";
  std::string data = "__";
  for (const char bit : bits) {
    clock += bit == ' ' ? std::string(2000, '_') : "_--_";
    data += bit == ' ' ? std::string(2000, '_') : std::string(4, bit);
  }
  return {{Role::clk, clock}, {Role::data, data}};
}

}  // namespace

TEST_CASE("with no latch, a word ends where the clock pauses") {
  CHECK(read_through(R"({"type": "unlatched"})", clocked("101 11110000 0")).transfers ==
        Names{"101", "11110000"});
}

TEST_CASE("with no select, bytes are counted back from the first pause") {
  const LinkResult read = read_through(R"({"type": "unframed"})", clocked("11110101111 00000001"));
  CHECK(read.transfers == Names{"command AF", "command 01"});
  CHECK(read.warnings == Names{"lost-step"});
}

TEST_CASE("with no pause either, the first clock is said to be assumed") {
  const LinkResult read = read_through(R"({"type": "unframed"})", clocked("101011110"));
  CHECK(read.transfers == Names{"command AF"});
  CHECK(read.warnings == Names{"assumed"});
}
