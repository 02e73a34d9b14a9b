// Written against libvfdproto 1.0.0, and uses every name in its headers. It must compile as it is.
#include <fstream>
#include <iostream>
#include <sstream>
#include <vfdproto/board.hpp>
#include <vfdproto/decode.hpp>
#include <vfdproto/encode.hpp>
#include <vfdproto/error.hpp>
#include <vfdproto/frame.hpp>
#include <vfdproto/units.hpp>
#include <vfdproto/vfdproto.hpp>

using namespace std::chrono_literals;
using namespace vfdproto;

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  std::cerr << "no longer true: " << what << '\n';
  ++failures;
}

template <class Names>
bool has(const Names& names, const char* name) {
  for (const std::string& each : names) {
    if (each == name) return true;
  }
  return false;
}

void use_values() {
  const Unknown tag = unknown;
  const Field<std::string> absent;
  const Field<std::string> open = tag;
  const Field<std::string> word = "word";
  expect(!absent.present() && open.present() && !open.known(), "a field has three states");
  expect(*word == "word" && word->size() == 4 && open.value_or("x") == "x", "a field's value");
  expect(absent != open, "absent is not unknown");
  expect(Frequency{1} < Frequency{.hertz = 2} && Voltage{1} < Voltage{.volts = 2}, "units compare");
  expect(Time(1000) == 1us, "time is in nanoseconds");
  expect(Settings{true, 1, 2, 3, false} == Settings{.on = true, .brightness = 1, .grids = 2,
                                                    .decode_mask = 3, .test = false},
         "the order of Settings");
  expect(Transfer{1ns, "u1", Bytes{0x40, std::nullopt}, "01", "words"} ==
             Transfer{.time = 1ns, .bus = "u1", .bytes = {0x40, std::nullopt}, .bits = "01",
                      .meaning = "words"},
         "the order of Transfer");
  const Warning warning{"code", 1ns, "message", 2};
  expect(warning.code == "code" && warning.time == 1ns && warning.message == "message" &&
             warning.count == 2,
         "the order of Warning");
}

void use_boards() {
  expect(has(chip_names(), "ds8187") && has(board_names(), "iv18"), "the catalog");
  const ChipOptions direct{{"load", "direct"}};
  const Board board = Board::parse(Board::from_chips({"ds8187"}, direct).to_json(), {});
  Frame frame;
  frame.outputs = Names{"OUT3"};
  expect(encode(board, {&frame, 1}).at(0).bits == "01" + std::string(32, '0'), "a parsed board");
  try {
    Board::load("no-such-board", {});
    expect(false, "a wrong name throws");
  } catch (const Error& error) {
    const std::runtime_error& base = error;
    expect(*base.what() != 0, "an error has a message");
  }
}

void use_encode(const std::filesystem::path& folder) {
  const Board board = Board::load((folder / "keys.board.json").string());
  Frame frame;
  frame.time = 5ms;
  frame.text = "7";
  frame.icons = Names{"play"};
  frame.keys = Names{"stop"};
  frame.leds = Names{"LED1"};
  frame.switches = Names{"SW1"};
  frame.chips["u1"].brightness = 1;
  int warnings = 0;
  const WarningHandler count = [&](const Warning&) { ++warnings; };
  const EncodeOptions options{.align = Alignment::right, .minimal = true, .clock = Frequency{1e5},
                              .force = false, .interval = 10ms, .refresh = Frequency{100},
                              .blanking = 1us, .duration = 20ms, .on_warning = count};
  std::ostringstream hex;
  encode(board, {&frame, 1}, EncodeFormat::hex, hex, options);
  expect(hex.str() == "C0\n90\n00 00 00 00 00 07 00 00 04 00 00\n51\n80 FE\nA0 01\nB0 00 01\n",
         "the bytes of a frame");
  expect(warnings == 1, "a static board has no refresh");
  expect(Alignment::left < Alignment::center, "the order of Alignment");
  for (const EncodeFormat format : {EncodeFormat::bits, EncodeFormat::json, EncodeFormat::c,
                                    EncodeFormat::csv, EncodeFormat::vcd, EncodeFormat::sr}) {
    std::ostringstream out;
    encode(board, {&frame, 1}, format, out);
    expect(!out.str().empty(), "each format writes something");
  }
}

void use_decode(const std::filesystem::path& folder) {
  std::vector<Frame> frames;
  std::vector<Transfer> transfers;
  const DecodeHandlers handlers{
      .on_frame = [&](const Frame& frame) { frames.push_back(frame); },
      .on_transfer = [&](const Transfer& transfer) { transfers.push_back(transfer); },
      .on_warning = {}};
  const DecodeOptions options{.pins = {{"clk", "CLK"}}, .sample_rate = std::nullopt,
                              .threshold = Voltage{1.5}, .glitch = 100ns, .sample_delay = 10ns,
                              .settle = 1ms, .from = 3ms, .to = 9ms, .from_reset = true};
  decode(folder / "keys.vcd", Board::load((folder / "keys.board.json").string()), handlers, options);
  expect(frames.size() == 2 && frames[0].time == 3ms && *frames[0].text == "1:23", "a window");
  expect(frames.at(1).segments->at(1) == "a e f g" && frames[1].ram->at(2) == 0x71, "a picture");
  expect(*frames[1].on && *frames[1].duty == 0.75 && frames[1] != frames[0], "its settings");
  expect(transfers.size() == 7 && transfers[0].bytes == Bytes{0xC0}, "the transfers");

  std::ifstream stream(folder / "scanned.vcd", std::ios::binary);
  decode(stream, Board::load((folder / "scanned.board.json").string()), handlers);
  expect(*frames.back().text == "1726" && *frames.back().refresh_hz == 100, "a scan from a stream");
}

}  // namespace

int main(int argc, char** argv) try {
  const std::filesystem::path folder = argc > 1 ? argv[1] : ".";
  use_values();
  use_boards();
  use_encode(folder);
  use_decode(folder);
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
