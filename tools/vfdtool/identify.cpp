#include "identify/identify.hpp"

#include "capture/open.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names formats() { return {"text", "json"}; }

Exit run(const Arguments& arguments, Console& console) {
  const bool as_json = arguments.format(formats()) == 1;
  const DecodeOptions options = decode_options(arguments);
  const BoardPtr board = chosen_board(arguments, console);
  const auto capture = filtered(
      clipped(open_capture(arguments.operand(), read_options(arguments, board.get(), console)),
              options.from, std::nullopt),
      options);
  if (capture->info().from_byte_table)
    fail("{}: a byte table has no waveforms to tell the chip by; export the raw data",
         capture->info().file);
  const Identification result = identify(*capture, board);
  write_identification(console.open(arguments.text("output")), result, capture->info(),
                       arguments.operand(), as_json);
  return result.candidates.empty() ? Exit::found_something : Exit::done;
}

}  // namespace

Command identify_command() {
  return {"identify",
          "Find which chip a capture is of, and which channel is which pin",
          "CAPTURE",
          "Ranks chips and pin roles by the waveforms alone, gives its reasons, and prints the "
          "decode command to run next. "
          "Chips that the capture cannot tell apart are a tie. Exits with 1 if nothing matches.\n"
          "It reads at most the first 400,000 edges, so it is quick and works on a pipe.",
          Flags{{"chip", "NAME[,NAME...]", "Look only for this chip's pins."}} + capture_flags() +
              Flags{format_flag(formats()), output_flag()},
          {"vfdtool identify capture.csv"},
          run};
}

}  // namespace vfdtool
