#include "two_wires.hpp"

using namespace vfdproto;

namespace {

constexpr auto i2c = R"({"type": "i2c", "addresses": "70..77"})";

}  // namespace

TEST_CASE("the address comes off, and bytes go high bit first") {
  CHECK(read_through(i2c, on_two_wires("S 11100000 0 00100001 0 P")).transfers ==
        Names{"command 21"});
}

TEST_CASE("another device's traffic and unanswered probes pass in silence") {
  const LinkResult read =
      read_through(i2c, on_two_wires("S 11010000 0 00000001 1 P  S 11100010 1 P  S P"));
  CHECK(read.transfers.empty());
  CHECK(read.warnings.empty());
}

TEST_CASE("a read follows a repeated start, and the host withholds its last acknowledge") {
  const LinkResult read =
      read_through(i2c, on_two_wires("S 11100000 0 01000000 0 S 11100001 0 00000101 1 P"));
  CHECK(read.transfers == Names{"command 40", "reply 05"});
  CHECK(read.warnings.empty());
}

TEST_CASE("a write that nothing acknowledges is noticed") {
  CHECK(read_through(i2c, on_two_wires("S 11100000 1 00100001 1 P")).warnings ==
        Names{"unacknowledged"});
}

TEST_CASE("two addresses in use get a warning, unless one is picked") {
  const Diagram both = on_two_wires("S 11100000 0 00000001 0 P  S 11100010 0 00000010 0 P");
  CHECK(read_through(i2c, both).warnings == Names{"assumed"});
  const LinkResult picked =
      read_through(R"({"type": "i2c", "addresses": "70..77", "address": 113})", both);
  CHECK(picked.transfers == Names{"command 02"});
  CHECK(picked.warnings.empty());
}

TEST_CASE("the intervals around starts and stops") {
  const Diagram diagram{{Role::clk, "----__-------------------_"},  //
                        {Role::data, "-_________-------_________"}};
  auto shortest = shortest_intervals(i2c, diagram);
  CHECK(shortest[Limit::start_hold] == 3);
  CHECK(shortest[Limit::stop_setup] == 4);
  CHECK(shortest[Limit::bus_free] == 7);
}
