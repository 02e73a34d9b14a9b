// The public interfaces, in C++ and in C.
#include <sstream>

#include <vfdproto/vfdproto.h>
#include <locale>
#include <vfdproto/vfdproto.hpp>
#include "diagram.hpp"

using namespace vfdproto;

namespace {

const std::string clock_capture = TESTDATA "/tm1637-clock.vcd";

DecodeSetup clock_setup() {
  DecodeSetup setup;
  setup.board = Board::load("tm1637-clock");
  return setup;
}

struct Answer {
  vfdproto_status status;
  std::string output, messages, error;
};

Answer run(const std::string& request, std::string_view input = {}) {
  const std::unique_ptr<vfdproto_result, void (*)(vfdproto_result*)> result(
      vfdproto_run(request.c_str(), input.data(), input.size()), vfdproto_result_free);
  std::size_t size = 0;
  const char* output = vfdproto_result_output(result.get(), &size);
  const char* error = vfdproto_result_error(result.get());
  return {vfdproto_result_status(result.get()),
          {output, size},
          vfdproto_result_messages(result.get()),
          error != nullptr ? error : ""};
}

Answer run_on_clock(std::string_view command, std::string_view more = "") {
  return run(formatted(R"({{"command": "{}", "file": "{}"{}}})", command, clock_capture, more));
}

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("a session reports a frame once later time shows it to be complete") {
  Session session(Board::from_chips({"74hc595"}), {"SER", "SRCLK", "RCLK"});
  Time now{0};
  session.push(now, 0);
  for (const char bit : std::string_view("10000010")) {
    session.set(now += 10us, "SER", bit == '1');
    session.set(now += 10us, "SRCLK", true);
    session.set(now += 10us, "SRCLK", false);
  }
  session.set(now += 10us, "RCLK", true);
  CHECK_FALSE(session.frame().outputs.present());
  session.advance(now + 1ms);
  CHECK(*session.frame().outputs == Names{"Q1", "Q7"});
  CHECK(session.frame().time == now);
}

TEST_CASE("a session refuses what would lose an edge") {
  Session session(Board::from_chips({"74hc595"}));
  session.push(5us, 0);
  session.set(6us, "CLK", true);
  CHECK_THROWS_WITH(session.set(6us, "CLK", false), doctest::Contains("twice"));
  CHECK_THROWS_WITH(session.advance(4us), doctest::Contains("backwards"));
  CHECK_THROWS_WITH(session.set(7us, "CKL", true), doctest::Contains("CLK"));
  session.finish();
  CHECK_THROWS_WITH(session.advance(8us), doctest::Contains("finished"));
}

TEST_CASE("a program can write a golden and check against it") {
  std::stringstream golden;
  CHECK(write_golden(Source::file(clock_capture), clock_setup(), golden).count == 3);
  CHECK(check(Source::file(clock_capture), Source::from_stream(golden, "golden")).passed);
  CHECK_FALSE(check(Source::file(clock_capture),
                    Source::from_memory(R"([{"text": "12:33"}])", "golden"), clock_setup())
                  .passed);
}

TEST_CASE("a program can decode with what identify found") {
  const Candidate best = identify(Source::file(clock_capture)).candidates.at(0);
  CHECK(best.chips == Names{"tm1637"});
  Names texts;
  decode(clock_capture, Board::load("tm1637-clock"),
         {[&](const Frame& frame) { texts.push_back(*frame.text); }}, best.options);
  CHECK(texts.at(0) == "12:34");
}

TEST_CASE("each command runs through the C interface") {
  const std::string board = R"(, "board": "tm1637-clock")";
  CHECK(has(run_on_clock("decode", board).output, R"("text": "12:35")"));
  CHECK(has(run_on_clock("golden", board + R"(, "fields": ["text"], "format": "csv")").output,
            "time_ns,text\n"));
  CHECK(run_on_clock("check", board + R"(, "golden": [{"text": "12:33"}])").status ==
        VFDPROTO_FOUND_SOMETHING);
  CHECK(has(run_on_clock("lint", board).output, R"("findings": [])"));
  CHECK(has(run_on_clock("render", board).output, "<svg"));
  CHECK(has(run_on_clock("identify").output, R"("chip": "tm1637")"));
  CHECK(has(run_on_clock("convert", R"(, "channels": ["C=CLK"])").output, "Time [s],C\n"));
  CHECK(has(run_on_clock("learn", R"(, "saw": ["9s=8888"])").error, "reading at 9 s"));
  CHECK(has(run(R"({"command": "chips"})").output, "hd44780"));
  CHECK(has(run(R"({"command": "boards", "board": "iv18"})").output, "max6921"));
  CHECK(has(run(R"({"command": "plan", "chip": "ds8187", "vd": "3.0V"})").output, R"("step": 19)"));
}

TEST_CASE("a channel whose name would not find it again is listed by its number") {
  const Answer listed = run(R"({"command": "channels"})", "Time [s],CLK,\"a,b\"\n0,0,0\n1,1,1\n");
  CHECK(listed.output ==
        R"({"channels": [{"name": "CLK", "as_pin": "CLK"}, {"name": "a,b", "as_pin": "1"}]})"
        "\n");
}

TEST_CASE("binary output and input pass through the C interface whole") {
  const Answer archive =
      run(R"({"command": "encode", "chip": "tm1637", "frames": [{"text": "42"}], "format": "sr"})");
  const Answer decoded = run(R"({"command": "decode", "chip": "tm1637"})", archive.output);
  CHECK(has(decoded.output, R"("ram": "66 5B 00 00 00 00")"));
  CHECK(has(decoded.messages, "the panel is assumed"));
}

TEST_CASE("a mistake in a C request is an error that names it") {
  CHECK(has(run_on_clock("decod").error, "decode"));
  CHECK(has(run_on_clock("decode", R"(, "glich": "1ns")").error, "glitch"));
  CHECK(run("{").status == VFDPROTO_BAD_INPUT);
  vfdproto_session* session = vfdproto_session_open(R"({"chip": "tm1673"})", nullptr, nullptr);
  CHECK(vfdproto_session_advance(session, 0) == VFDPROTO_BAD_INPUT);
  CHECK(has(vfdproto_session_error(session), "tm1637"));
  vfdproto_session_close(session);
}

TEST_CASE("a C session calls back with transfers and frames") {
  Names kinds;
  const auto note_kind = [](void* context, const char* kind, const char* /*json*/) {
    static_cast<Names*>(context)->emplace_back(kind);
  };
  vfdproto_session* session =
      vfdproto_session_open(R"({"board": "tm1637-clock"})", note_kind, &kinds);
  CHECK(vfdproto_session_send(session, R"({"bytes": "40"})") == VFDPROTO_DONE);
  CHECK(vfdproto_session_send(session, R"({"bytes": "C0 06 DB 4F 66"})") == VFDPROTO_DONE);
  CHECK(vfdproto_session_finish(session) == VFDPROTO_DONE);
  CHECK(std::string(vfdproto_session_text(session)) == "12:34");
  CHECK(kinds == Names{"transfer", "transfer", "frame"});
  vfdproto_session_close(session);
}

TEST_CASE("a program's own locale changes no number") {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global({std::locale::classic(), new DecimalComma});
  std::ostringstream plain, converted;
  plain << 1234.5;
  convert(Source::from_memory("Time [s],A\n0.5,0\n1234.5,1\n", "file"), {}, CaptureFormat::csv,
          converted);
  std::locale::global(before);
  REQUIRE(plain.str() == "1.234,5");
  CHECK(converted.str() == "Time [s],A\n0.500000000,0\n1234.500000000,1\n");
}
