#include "convert/convert.hpp"

#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"
#include "capture/open.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names formats() { return {"csv", "vcd", "sr"}; }

Exit run(const Arguments& arguments, Console& console) {
  const auto format = static_cast<CaptureFormat>(arguments.format(formats()));
  const DecodeOptions options = decode_options(arguments);
  ReadOptions reading = read_options(arguments, nullptr, console);
  std::vector<ChannelChoice> choices;
  for (const std::string& text : arguments.list("channels")) {
    const std::size_t equals = text.find('=');
    choices.push_back(
        {std::string(trim(text.substr(equals + 1))),
         equals == std::string::npos ? "" : std::string(trim(text.substr(0, equals)))});
    reading.wanted_channels.emplace_back(without_inversion(choices.back().source));
  }
  const auto source = clipped(filtered(open_capture(arguments.operand(), reading), options),
                              options.from, std::nullopt);
  Output& out = console.open(arguments.text("output"));
  if (format == CaptureFormat::sr && console.writes_to_terminal())
    fail("a .sr file is binary; give -o FILE");
  convert(*source, choices, format, out, console.diagnostics());
  return Exit::done;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Rewrite a capture as CSV, VCD or sigrok .sr",
          "CAPTURE",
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
              capture_flags() + Flags{format_flag(formats()), output_flag()},
          {"vfdtool convert capture.csv -o capture.sr",
           "vfdtool convert capture.csv --channels CLK=1,DIO=0,STB=2 -f vcd"},
          run};
}

}  // namespace vfdtool
