#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "frame_flags.hpp"
#include "io/text_input.hpp"
#include "records/encoded_output.hpp"
#include "records/record_reader.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names formats() { return {"hex", "bits", "json", "c", "csv", "vcd", "sr"}; }

EncodedStyle style_of(const Arguments& arguments) {
  constexpr std::array in_order{EncodeFormat::hex, EncodeFormat::bits, EncodeFormat::json,
                                EncodeFormat::c,   EncodeFormat::csv,  EncodeFormat::vcd,
                                EncodeFormat::sr};
  return {in_order.at(arguments.format(formats())), arguments.text("name").value_or("vfd"),
          arguments.frequency("samplerate")};
}

EncodeOptions options_of(const Arguments& arguments) {
  EncodeOptions options;
  options.align = alignment_of(arguments);
  options.minimal = arguments.has("minimal");
  options.clock = arguments.frequency("clock");
  options.force = arguments.has("force");
  options.interval =
      arguments.duration("interval")
          .value_or(arguments.has("scroll") || arguments.has("typed") ? 250ms : options.interval);
  options.refresh = arguments.frequency("refresh");
  options.blanking = arguments.duration("blanking");
  options.duration = arguments.duration("duration");
  return options;
}

Exit run(const Arguments& arguments, Console& console) {
  const EncodedStyle style = style_of(arguments);
  const EncodeOptions options = options_of(arguments);
  BoardPtr board = chosen_board(arguments, console);
  Output& out = console.open(arguments.text("output"));
  if (style.format == EncodeFormat::sr && console.writes_to_terminal())
    fail("a .sr file is binary; give -o FILE");

  // A frames file may bring its own board, so the encoder is made at the first record.
  std::optional<EncodedOutput> output;
  const auto encoder = [&]() -> Encoder& {
    if (!board) fail("give --chip or --board");
    if (!output) output.emplace(board, options, style, out, console.diagnostics());
    return output->encoder();
  };
  if (board) encoder();

  const Frame defaults = settings_from_flags(arguments);
  if (arguments.operand().empty()) {
    Encoder& target = encoder();
    if (has_text_flag(arguments)) note_assumed_panel(*board, console);
    for (const Transfer& transfer : transfers_from_flags(arguments)) target.add(transfer);
    for (const Frame& frame : frames_from_flags(arguments, board->panel)) target.add(frame);
  } else {
    refuse_picture_flags(arguments);
    const auto on_board = [&](const Json& json) {
      if (!board) board = embedded_board(json, arguments.operand(), arguments);
    };
    read_records(
        as_text(Input::open(arguments.operand(), console.hooks())),
        {on_board, [&](const Frame& frame) { encoder().add(with_defaults(frame, defaults)); },
         [&](const Transfer& transfer) { encoder().add(transfer); }},
        console.diagnostics());
  }
  encoder();
  if (output) output->finish();
  return Exit::done;
}

}  // namespace

Command encode_command() {
  return {"encode",
          "Turn frames or text into a chip's bitstream or waveform",
          "[FRAMES]",
          "FRAMES is JSON, JSON Lines or CSV, with frames or with transfers; the output of decode "
          "will do, and brings its board along. Without it, the flags make one frame.\n"
          "hex and bits print a line for each transfer, and c a header. csv, vcd and sr are "
          "waveforms, in which each frame takes effect at its time. "
          "Unless a frame says otherwise, the display is on at full brightness.",
          board_flags() + frame_flags() +
              Flags{{"minimal", "", "Send only what changed since the frame before."},
                    {"clock", "RATE",
                     "By default 250kHz, or 50kHz on two wires, and at most half the chip's limit; "
                     "faster if a scan needs it."},
                    {"force", "", "Allow a clock beyond the chip's limit."},
                    {"interval", "TIME",
                     "Between frames that have no time: 20ms, or 250ms with --scroll and --typed."},
                    {"duration", "TIME", "Make the waveform this long, if the frames end sooner."},
                    {"refresh", "RATE", "Scans a second on a multiplexed board; 100Hz by default."},
                    {"blanking", "TIME",
                     "Dark time between the digits of a scan. By default twice the chip's need, or "
                     "down to once that for a high duty."},
                    {"samplerate", "RATE", "For sr; by default the lowest that is exact."},
                    {"name", "NAME", "For c, the stem of the identifiers; vfd by default."},
                    format_flag(formats()),
                    output_flag()},
          {"vfdtool encode --chip dl8837 --text 12.34",
           "vfdtool encode --chip cs1087 --outputs GRID1,AN5 -f bits",
           "vfdtool encode --board iv18 --text \"HELLO 18\" --duration 50ms -o hello.vcd"},
          run};
}

}  // namespace vfdtool
