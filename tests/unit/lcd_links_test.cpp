// The links of LCD drivers, whose frames are no whole bytes.
#include "diagram.hpp"

using namespace vfdproto;

namespace {

/// "[" and "]" move the select line, which starts at `idle`.
Diagram selected(std::string_view script, char idle) {
  std::string clock, data, select;
  char level = idle;
  for (const char step : "  " + std::string(script) + "  ") {
    if (step == '[' || step == ']') level ^= 1;
    const bool is_bit = step == '0' || step == '1';
    clock += is_bit ? "_-" : "--";
    data.append(2, is_bit ? step : '0');
    select.append(2, level);
  }
  return {{Role::clk, clock}, {Role::data, data}, {Role::latch, select}};
}

constexpr auto bit_fields = R"({"type": "bit-fields"})";
constexpr auto ccb =
    R"({"type": "ccb", "address": 65, "frame_bits": 16, "data_bits": [8], "control_from": 9})";

}  // namespace

TEST_CASE("commands of nine bits follow one mode field") {
  CHECK(read_through(bit_fields, selected("[ 100 00000001 0 00000011 1 ]", '1')).transfers ==
        Names{"command 01", "command 03"});
}

TEST_CASE("a write has a six-bit address, and nibbles low bit first") {
  CHECK(read_through(bit_fields, selected("[ 101 000101 1000 0011 ]", '1')).transfers ==
        Names{"command C0 05 01 0C"});
}

TEST_CASE("a CCB address comes before the enable, low bit first") {
  CHECK(read_through(ccb, selected("10000010 [ 11000001 00001000 ]", '0')).transfers ==
        Names{"command 00 C1", "command 80 08"});
}

TEST_CASE("a frame for a tuner on the same CCB passes in silence") {
  const LinkResult read = read_through(ccb, selected("00010100 [ 11000001 ]", '0'));
  CHECK(read.transfers.empty());
  CHECK(read.warnings.empty());
}
