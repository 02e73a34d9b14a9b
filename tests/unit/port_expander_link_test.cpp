#include "two_wires.hpp"

using namespace vfdproto;

namespace {

std::string backpack(std::string_view port) {
  return R"({"type": "port-expander", "outer": {"type": "i2c", "addresses": "27"},
"inner": {"type": "parallel", "lines": 4, "width_command": "001wxxxx"}, "port": )" +
         std::string(port) + "}";
}
constexpr auto usual = R"(["rs", "rw", "e", "light", "d4", "d5", "d6", "d7"])";

/// Each string is the port bytes of one transfer to address 27.
Diagram port_writes(const Names& transfers) {
  std::string symbols;
  for (const std::string& transfer : transfers) {
    symbols += "S 01001110 0";
    for (const auto& byte : parse_bytes(transfer).value_or(Bytes()))
      symbols += formatted("{:08b}0", byte.value_or(0));
    symbols += 'P';
  }
  return on_two_wires(symbols);
}

}  // namespace

TEST_CASE("a byte may come in one transfer, or a transfer for each change") {
  const std::string start_up = "34 30 34 30 34 30 24 20";
  CHECK(read_through(backpack(usual), port_writes({start_up, "3D 39 0D 09"})).transfers ==
        Names{"lamp 01", "lamp 00", "data 30"});
  CHECK(read_through(backpack(usual), port_writes({start_up, "41", "45", "41", "11", "15", "11"}))
            .transfers == Names{"lamp 01", "data 41"});
}

TEST_CASE("a nibble is that of the byte before the enable falls") {
  CHECK(read_through(backpack(usual), port_writes({"34 00 34 00 34 00 24 00 45 00 15 00"}))
            .transfers == Names{"lamp 01", "data 41"});
}

TEST_CASE("another wiring, with its light active low") {
  const auto mjkdz = backpack(R"(["d4", "d5", "d6", "d7", "e", "rw", "rs", "!light"])");
  CHECK(read_through(mjkdz, port_writes({"13 03 13 03 13 03 12 02 54 44 51 41"})).transfers ==
        Names{"lamp 00", "data 41"});
}

TEST_CASE("a port must have each pin that the inner link needs") {
  CHECK_THROWS_WITH(link_from(backpack(R"(["rs", "d4", "d5", "d6", "d7"])")),
                    doctest::Contains("needs e"));
}
