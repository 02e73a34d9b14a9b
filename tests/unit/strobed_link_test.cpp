#include "diagram.hpp"

using namespace vfdproto;

namespace {

constexpr auto strobed = R"({"type": "strobed"})";

Diagram under_strobe(std::string_view data, std::string_view dout = "1") {
  const std::string bits = stretched(data, 2);
  return {{Role::clk, "--" + repeated("_-", bits.size() / 2)},
          {Role::data, "--" + bits},
          {Role::dout, "--" + stretched(dout, 2)},
          {Role::latch, "-_" + repeated("_", bits.size()) + "-"}};
}

}  // namespace

TEST_CASE("bytes go low bit first") {
  CHECK(read_through(strobed, under_strobe("00000011 01100000")).transfers ==
        Names{"command C0 06"});
}

TEST_CASE("an unfinished byte is left out") {
  CHECK(read_through(strobed, under_strobe("00000011 101")).transfers == Names{"command C0"});
}

TEST_CASE("only a read command takes its reply from DOUT") {
  const Diagram diagram = under_strobe("01000010 11111111", "11111111 10010000");
  ReaderSetup setup;
  CHECK(read_through(strobed, diagram, setup).transfers == Names{"command 42 FF"});
  setup.words.read_commands[0x42] = true;
  CHECK(read_through(strobed, diagram, setup).transfers == Names{"command 42 09"});
}
