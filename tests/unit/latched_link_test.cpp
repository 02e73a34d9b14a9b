#include "diagram.hpp"

using namespace vfdproto;

namespace {

constexpr auto rising = R"({"type": "latched", "latch": "rising"})";
const ReaderSetup three_bits{.words = {.clocks = 3}};

}  // namespace

TEST_CASE("a word is the data at each rising clock, up to the latch") {
  const Diagram diagram{{Role::clk, "__-_-_-____"},   //
                        {Role::data, "_--__--____"},  //
                        {Role::latch, "________-__"}};
  const LinkResult read = read_through(rising, diagram, three_bits);
  CHECK(read.transfers == Names{"101"});
  CHECK(read.ends.at(0) == 8us);
}

TEST_CASE("a gated chip takes no clock while its latch pin is at the other level") {
  const Diagram diagram{{Role::clk, "_-___-_-_-___"},   //
                        {Role::data, "---___----___"},  //
                        {Role::latch, "___--------__"}};
  const auto gated = R"({"type": "latched", "latch": "falling", "clocks_while": "high"})";
  CHECK(read_through(gated, diagram, three_bits).transfers == Names{"011"});
}

TEST_CASE("an open transparent latch passes each bit on") {
  const Diagram diagram{{Role::clk, "___-_-__"},   //
                        {Role::data, "__--____"},  //
                        {Role::latch, "-"}};
  const auto transparent = R"({"type": "latched", "latch": "transparent"})";
  CHECK(read_through(transparent, diagram, three_bits).transfers == Names{"1", "0"});
}

TEST_CASE("a data line with no level gives an unknown bit") {
  const Diagram diagram{{Role::clk, "__-_-_-____"},   //
                        {Role::data, "_--xx--____"},  //
                        {Role::latch, "________-__"}};
  CHECK(read_through(rising, diagram, three_bits).transfers == Names{"1?1"});
}

TEST_CASE("a sample delay reads data that trails its clock") {
  const Diagram diagram{{Role::clk, "_---_---____"},   //
                        {Role::data, "__----______"},  //
                        {Role::latch, "_________-__"}};
  CHECK(read_through(rising, diagram).transfers == Names{"01"});
  CHECK(read_through(rising, diagram, {.sample_delay = 1us}).transfers == Names{"10"});
}

TEST_CASE("the intervals of a latched word") {
  const Diagram diagram{{Role::clk, "____---____---____________"},   //
                        {Role::data, "__-------_________________"},  //
                        {Role::latch, "_________________------___"}};
  auto shortest = shortest_intervals(rising, diagram);
  CHECK(shortest[Limit::clock_high] == 3);
  CHECK(shortest[Limit::clock_low] == 4);
  CHECK(shortest[Limit::clock_period] == 7);
  CHECK(shortest[Limit::setup] == 2);
  CHECK(shortest[Limit::hold] == 5);
  CHECK(shortest[Limit::clock_to_latch] == 6);
  CHECK(shortest[Limit::latch_width] == 6);
}
