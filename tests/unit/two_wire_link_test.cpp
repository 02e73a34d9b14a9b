#include "two_wires.hpp"

using namespace vfdproto;

namespace {

constexpr auto acknowledged = R"({"type": "two-wire", "acknowledge": true})";

}  // namespace

TEST_CASE("bytes go low bit first between a start and a stop") {
  const LinkResult read = read_through(acknowledged, on_two_wires("S 00000011 0 01100000 0 P"));
  CHECK(read.transfers == Names{"command C0 06"});
  CHECK(read.warnings.empty());
}

TEST_CASE("a chip with no acknowledge takes eight clocks a byte") {
  CHECK(read_through(R"({"type": "two-wire"})", on_two_wires("S 00000011 01100000 P")).transfers ==
        Names{"command C0 06"});
}

TEST_CASE("a missing acknowledge is noticed") {
  CHECK(read_through(acknowledged, on_two_wires("S 00000010 1 P")).warnings ==
        Names{"unacknowledged"});
}

TEST_CASE("clocks before the first start are skipped, with a warning") {
  const LinkResult read = read_through(acknowledged, on_two_wires("1011 P S 00000010 0 P"));
  CHECK(read.transfers == Names{"command 40"});
  CHECK(read.warnings == Names{"cut-transfer"});
}
