#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names convert_formats() { return {"csv", "vcd", "sr"}; }

Exit run_convert(const Arguments& arguments, Console& console) {
  const auto format = static_cast<CaptureFormat>(arguments.format(convert_formats()));
  const DecodeSetup setup = decode_setup(arguments, console);
  std::vector<ChannelChoice> channels;
  for (const std::string& text : arguments.list("channels"))
    channels.push_back(parse_channel_choice(text));
  std::ostream& out = open_waveform_output(arguments, console, format == CaptureFormat::sr);
  convert(console.source(arguments.operands()), setup, format, out, channels);
  return Exit::done;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Rewrite a capture as CSV, VCD or sigrok .sr",
          "CAPTURE...",
          "Writes every channel, in the file's order and with true times. PulseView ignores the "
          "time column of a Saleae CSV, but opens the VCD or .sr that this makes of it.\n"
          "A .sr file gets the capture's own sample rate, or --samplerate, or else the lowest that "
          "holds every edge exactly; its times start at zero.",
          Flags{{"channels",
                 "[NAME=]CHANNEL,...",
                 "Write only these, in this order, renamed where a NAME is given; ! inverts one.",
                 {},
                 0,
                 true}} +
              capture_flags() + Flags{format_flag(convert_formats()), output_flag()},
          {"vfdtool convert capture.csv -o capture.sr",
           "vfdtool convert capture.csv --channels CLK=1,DIO=0,STB=2 -f vcd"},
          run_convert};
}

}  // namespace vfdtool
