#include "diagram.hpp"

using namespace vfdproto;

namespace {

constexpr auto parallel = R"({"type": "parallel", "lines": 4, "width_command": "001wxxxx"})";

/// A hex digit for each pulse. 'i' sets RS and R/W for instructions, 'd' for data, 's' for a status
/// read. A space is a pause. The lines change in the very sample in which the enable falls.
Diagram nibbles(std::string_view symbols) {
  std::string enable, rs, rw;
  std::array<std::string, 4> lines;
  char kind = 'i';
  for (const char symbol : symbols) {
    const auto value = symbol < 'a' ? parse_unsigned({&symbol, 1}, 16) : std::nullopt;
    if (symbol >= 'a') kind = symbol;
    const std::size_t length = value ? 2 : (symbol == ' ' ? 40 : 0);
    enable += value ? "_-" : std::string(length, '_');
    rs.append(length, kind == 'd' ? '1' : '0');
    rw.append(length, kind == 's' ? '1' : '0');
    for (std::size_t bit = 0; bit < 4; ++bit)
      lines.at(bit).append(length, (value.value_or(0) >> bit & 1) != 0 ? '1' : '0');
  }
  return {{Role::e, enable + '_'}, {Role::rs, rs},       {Role::rw, rw},      {Role::d4, lines[0]},
          {Role::d5, lines[1]},    {Role::d6, lines[2]}, {Role::d7, lines[3]}};
}

}  // namespace

TEST_CASE("after the start-up, nibbles pair up high first") {
  const LinkResult read = read_through(parallel, nibbles("3 3 3 2 28 d48 69"));
  CHECK(read.transfers == Names{"command 28", "data 48", "data 69"});
  CHECK(read.warnings.empty());
}

TEST_CASE("a stray pulse from a host in reset is not paired") {
  const LinkResult read = read_through(parallel, nibbles("F 3 3 3 2 28"));
  CHECK(read.transfers == Names{"command 28"});
  CHECK(read.warnings.empty());
}

TEST_CASE("a second start-up ends in step, as on the chip") {
  CHECK(read_through(parallel, nibbles("3 3 3 2 20 3 3 3 2 28")).transfers ==
        Names{"command 20", "command 33", "command 28"});
}

TEST_CASE("a busy poll takes two pulses too") {
  CHECK(read_through(parallel, nibbles("3332 01 s8000 d41")).transfers ==
        Names{"command 01", "status 80", "status 00", "data 41"});
}

TEST_CASE("mid-stream, a change of RS shows the phase") {
  const LinkResult read = read_through(parallel, nibbles("d84142iC0d43"));
  CHECK(read.transfers == Names{"data 41", "data 42", "command C0", "data 43"});
  CHECK(read.warnings == Names{"cut-transfer"});
}

TEST_CASE("with no change of RS, pauses show the phase") {
  CHECK(read_through(parallel, nibbles("d4 45 46 47 ")).transfers ==
        Names{"data 45", "data 46", "data 47"});
  CHECK(read_through(parallel, nibbles("d44 54 64 7")).transfers ==
        Names{"data 44", "data 54", "data 64"});
}

TEST_CASE("with nothing to show the phase, the guess is owned up to") {
  CHECK(read_through(parallel, nibbles("d445464")).warnings == Names{"lost-step"});
}

TEST_CASE("a lost pulse costs one byte, and the next change of RS regains step") {
  const LinkResult read = read_through(parallel, nibbles("3332 80 d4 iC0 d43"));
  CHECK(read.transfers == Names{"command 80", "data ??", "command C0", "data 43"});
  CHECK(read.warnings == Names{"unfinished-byte"});
}

TEST_CASE("eight lines carry a byte a pulse") {
  const Diagram diagram{{Role::e, "_-_-_"}, {Role::rs, "__--"}, {Role::d0, "__--"},
                        {Role::d1, "_"},    {Role::d2, "_"},    {Role::d3, "--__"},
                        {Role::d4, "--__"}, {Role::d5, "--__"}, {Role::d6, "__--"},
                        {Role::d7, "_"}};
  CHECK(read_through(parallel, diagram).transfers == Names{"command 38", "data 41"});
}

TEST_CASE("the intervals of a parallel write") {
  const Diagram diagram{{Role::e, "___----_______----_"},   //
                        {Role::rs, "_-------___________"},  //
                        {Role::d4, "____--------_______"}};
  auto shortest = shortest_intervals(parallel, diagram);
  CHECK(shortest[Limit::address_setup] == 2);
  CHECK(shortest[Limit::clock_high] == 4);
  CHECK(shortest[Limit::setup] == 3);
  CHECK(shortest[Limit::address_hold] == 1);
  CHECK(shortest[Limit::hold] == 5);
  CHECK(shortest[Limit::clock_period] == 11);
}
