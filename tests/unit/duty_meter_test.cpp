#include "light/duty_meter.hpp"
#include "diagram.hpp"

using namespace vfdproto;

namespace {

/// The lengths are lit and dark in turn, in microseconds. Each result is "microseconds:percent".
Names lighting_of(const std::vector<std::vector<int>>& runs) {
  DutyMeter meter;
  Time now{0};
  bool lit = true;
  for (const std::vector<int>& lengths : runs) {
    for (const int length : lengths) {
      meter.change(now, std::exchange(lit, !lit));
      now += length * 1us;
    }
  }
  meter.finish(now);
  Names results;
  for (const Lighting& each : meter.results())
    results.push_back(formatted("{}:{:.0f}", each.time / 1us, 100 * each.duty));
  return results;
}

std::vector<int> cycles(int lit, int dark) {
  std::vector<int> lengths;
  for (int i = 0; i < 10; ++i) lengths.insert(lengths.end(), {lit, dark});
  return lengths;
}

}  // namespace

TEST_CASE("like cycles are one result, until their duty changes") {
  CHECK(lighting_of({cycles(250, 750), cycles(600, 400)}) == Names{"0:25", "10000:60"});
}

TEST_CASE("slow cycles turn the display on and off") {
  CHECK(lighting_of({{30'000, 30'000, 30'000}}) == Names{"0:100", "30000:0", "60000:100"});
}

TEST_CASE("a brief blank around a latch changes nothing") {
  CHECK(lighting_of({{50'000, 20, 50'000}}) == Names{"0:100"});
}
