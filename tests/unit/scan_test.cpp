// The light stage by itself: outputs over time in, scans out.
#include "board/board_model.hpp"
#include "diagram.hpp"
#include "light/level_settler.hpp"
#include "light/scan_rebuilder.hpp"
#include "panel/text.hpp"

using namespace vfdproto;

namespace {

/// Q0 and Q1 are segments b and c, Q2 is a, and Q3 and Q4 select the two digits.
const Panel& two_digits() {
  static const BoardPtr board = build_board(parse_json(
      R"({"chips": [{"chip": "74hc595"}], "panel": {"segments": {"b": "Q0", "c": "Q1", "a": "Q2"},
"digits": [{"select": "Q3"}, {"select": "Q4"}]}})",
      "board"));
  return board->panel;
}

struct Step {
  std::string_view outputs;
  Time length;
};

/// The second scan of four.
Scan scan_of(const std::vector<Step>& steps) {
  std::vector<Scan> scans;
  ScanRebuilder rebuilder(two_digits(), {[&](const Scan& scan) { scans.push_back(scan); }});
  std::vector<Cell> cells(8, Cell::low);
  SpanRecorder recorder(0ns, cells, 8);
  Time now = 1ms;
  for (std::size_t i = 0; i < 4 * steps.size(); ++i) {
    const Step& step = steps[i % steps.size()];
    for (std::size_t bit = 0; bit < step.outputs.size(); ++bit)
      cells[bit] = step.outputs[bit] == '1' ? Cell::high : Cell::low;
    rebuilder.add(recorder.cut({now, now}, cells));
    now += step.length;
  }
  rebuilder.finish(false);
  return scans.at(1);
}

}  // namespace

TEST_CASE("a digit's level is its share of the scan") {
  const Scan scan = scan_of({{"11010", 990us}, {"11101", 10us}});
  CHECK(read_text(two_digits(), scan.picture) == "17");
  CHECK(scan.levels == std::vector{0.99, 0.01});
  CHECK(scan.period == 1ms);
}

TEST_CASE("a pattern that is held over from the last digit is a ghost, and not the picture") {
  const Scan scan = scan_of({{"11110", 500us}, {"11101", 100us}, {"00001", 400us}});
  CHECK(read_text(two_digits(), scan.picture) == "7 ");
  REQUIRE(scan.ghosts.size() == 1);
  CHECK(scan.ghosts[0].cause == GhostCause::select_first);
  CHECK(scan.ghosts[0].level == 0.1);
}

TEST_CASE("a pattern of the digit's own is the picture, however brief") {
  const Scan scan = scan_of({{"11110", 500us}, {"11001", 100us}, {"00001", 400us}});
  CHECK(read_text(two_digits(), scan.picture) == "71");
  CHECK(scan.ghosts.empty());
}

TEST_CASE("levels settle on the median, and differ by a quarter") {
  LevelSettler settler;
  for (const double level : {0.2, 0.9, 0.4}) settler.add({level});
  CHECK(settler.settle() == std::vector{0.4});
  CHECK_FALSE(settler.differs({0.31}));
  CHECK(settler.differs({0.3}));
}
