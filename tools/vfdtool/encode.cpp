#include "frame_flags.hpp"
#include "os/file_identity.hpp"
#include "pacer.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names encode_formats() { return {"hex", "bits", "json", "c", "csv", "vcd", "sr", "bin"}; }

EncodeFormat format_of(const Arguments& arguments) {
  constexpr std::array in_order{EncodeFormat::hex, EncodeFormat::bits, EncodeFormat::json,
                                EncodeFormat::c,   EncodeFormat::csv,  EncodeFormat::vcd,
                                EncodeFormat::sr,  EncodeFormat::bin};
  return in_order.at(arguments.format(encode_formats()));
}

EncodeOptions options_of(const Arguments& arguments, Console& console) {
  EncodeOptions options;
  options.align = alignment_of(arguments);
  options.minimal = arguments.has("minimal");
  options.clock = arguments.frequency("clock");
  options.flush = arguments.has("flush");
  options.force = arguments.has("force");
  options.interval = arguments.duration("interval")
                         .value_or(arguments.has("scroll") || arguments.has("typed")
                                       ? std::chrono::milliseconds(250)
                                       : options.interval);
  options.refresh = arguments.frequency("refresh");
  options.blanking = arguments.duration("blanking");
  options.duration = arguments.duration("duration");
  options.on_warning = console.warning_handler();
  options.c_name = arguments.text("name").value_or(options.c_name);
  options.sample_rate = arguments.frequency("samplerate");
  if (arguments.has("realtime")) options.pace = Pacer(1, true);
  return options;
}

void encode_input(const Arguments& arguments, Console& console, const EncodeOptions& options,
                  std::ostream& out) {
  const EncodeFormat format = format_of(arguments);
  const std::optional<Board> board = chosen_board(arguments);
  const auto from_file = [&](const Names& path) {
    return RecordSource{console.source(path), board, chip_options(arguments),
                        settings_from_flags(arguments)};
  };
  if (!arguments.operands().empty()) {
    refuse_picture_flags(arguments);
    return encode_records(from_file(arguments.operands()), format, out, options);
  }

  if (!board) fail("give --chip or --board");
  if (const auto note = board->assumed_panel();
      note && has_text_flag(arguments) && options.on_warning)
    console.note(*note);
  const std::vector<Frame> frames = frames_from_flags(arguments, *board);
  if (arguments.has("text-from")) {
    encode_lines(from_file(arguments.all("text-from")), format, out, options);
  } else if (arguments.has("send")) {
    encode_transfers(*board, transfers_from_flags(arguments), format, out, options);
  } else {
    encode(*board, frames, format, out, options);
  }
}

/// Throws what the real run would, at once and with no output.
void rehearse(const Arguments& arguments, Console& console, EncodeOptions options) {
  struct Nowhere : std::streambuf {
    int_type overflow(int_type code) override { return traits_type::not_eof(code); }
  } nowhere;
  std::ostream out(&nowhere);
  options.pace = {};
  options.on_warning = {};
  encode_input(arguments, console, options, out);
}

Exit run_encode(const Arguments& arguments, Console& console) {
  const EncodeFormat format = format_of(arguments);
  const EncodeOptions options = options_of(arguments, console);
  std::ostream& out = open_waveform_output(
      arguments, console, format == EncodeFormat::sr || format == EncodeFormat::bin);
  // What comes down a pipe goes out as it arrives. Anything else is all or nothing.
  const std::string input = arguments.text("text-from").value_or(arguments.operand());
  const bool is_sequence =
      arguments.has("scroll") || arguments.has("typed") || arguments.has("send");
  if (input.empty() ? is_sequence : identity_of_input(input).has_value()) {
    if (!options.pace) {
      console.hold_output();
    } else if (input != "-" && arguments.text("board") != "-") {
      rehearse(arguments, console, options);
    }
  }
  encode_input(arguments, console, options, out);
  return Exit::done;
}

}  // namespace

Command encode_command() {
  return {"encode",
          "Turn frames or text into a chip's bitstream or waveform",
          "[FRAMES]",
          "FRAMES is JSON, JSON Lines or CSV, with frames or with transfers; the output of decode "
          "will do, and brings its board along. Without it, the flags make one frame.\n"
          "hex and bits print a line for each transfer, bin their bytes alone, and c a header. "
          "csv, vcd and sr are "
          "waveforms, in which each frame takes effect at its time. "
          "Unless a frame says otherwise, the display is on at full brightness.",
          board_flags() + frame_flags() +
              Flags{{"minimal", "", "Send only what changed since the frame before."},
                    {"flush", "",
                     "Start with enough zeros to empty a start-bit chip's register, in case it "
                     "woke with junk."},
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
                    {"realtime", "",
                     "Hold each transfer until its time, to drive a display through a pipe."},
                    {"name", "NAME", "For c, the stem of the identifiers; vfd by default."},
                    format_flag(encode_formats()),
                    output_flag()},
          {"vfdtool encode --chip dl8837 --text 12.34",
           "vfdtool encode --chip cs1087 --outputs GRID1,AN5 -f bits",
           "vfdtool encode --board iv18 --text \"HELLO 18\" --duration 50ms -o hello.vcd"},
          run_encode};
}

}  // namespace vfdtool
