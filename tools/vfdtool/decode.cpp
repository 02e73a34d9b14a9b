#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names decode_formats() { return {"text", "json", "jsonl", "csv"}; }

Exit run_decode(const Arguments& arguments, Console& console) {
  const auto format = static_cast<RecordFormat>(arguments.format(decode_formats()));
  const DecodeSetup setup = decode_setup(arguments, console);
  std::ostream& out = console.open(arguments.text("output"));
  decode(console.source(arguments.operands()), setup,
         {format, shown_kind(arguments), console.colour()}, out);
  return Exit::done;
}

}  // namespace

Command decode_command() {
  return {"decode",
          "Turn a capture into what the display showed",
          "CAPTURE...",
          "Reads a logic-analyzer capture and prints a frame for each change of the display. The "
          "capture's format is told by its content. Several files are one capture, each adding its "
          "channels.\n"
          "Without --chip or --board, it works out the chip and the panel, and says what it chose "
          "and whether it is sure. It exits with 1 if the capture is of no display that it knows; "
          "--show bus then lists the raw transfers.\n"
          "Without --pins, channels are found by their names, or else by their waveforms. "
          "On a pipe, a frame comes out as soon as later data shows it to be complete.",
          decode_flags() + Flags{show_flag(), format_flag(decode_formats()), output_flag()},
          {"vfdtool decode capture.csv",
           "vfdtool decode capture.csv --chip dl8837 --pins data=0,clk=1,latch=2",
           "vfdtool decode capture.csv --chip dl8837 --show bus -f jsonl"},
          run_decode};
}

}  // namespace vfdtool
