#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Exit run_identify(const Arguments& arguments, Console& console) {
  const ReportFormat format = report_format(arguments);
  const Identification result =
      identify(console.source(arguments.operands()), decode_setup(arguments, console));
  write_report(console.open(arguments.text("output")), result, format);
  return result.candidates.empty() ? Exit::found_something : Exit::done;
}

}  // namespace

Command identify_command() {
  return {"identify",
          "Find which chip a capture is of, and which channel is which pin",
          "CAPTURE...",
          "Ranks chips and pin roles by the waveforms alone, gives its reasons, and prints the "
          "decode command to run next. "
          "Chips that the capture cannot tell apart are a tie. A chip whose panel reads as text "
          "comes first. Exits with 1 if nothing matches.\n"
          "It reads only the start of a long capture, so it is quick and works on a pipe.",
          Flags{{"chip", "NAME[,NAME...]", "Look only for this chip's pins."}} + capture_flags() +
              Flags{format_flag(text_or_json()), output_flag()},
          {"vfdtool identify capture.csv"},
          run_identify};
}

}  // namespace vfdtool
