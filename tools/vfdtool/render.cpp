#include "os/terminal.hpp"
#include "pacer.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names render_formats() { return {"text", "svg", "html"}; }

Exit run_render(const Arguments& arguments, Console& console) {
  RenderOptions options{static_cast<PictureFormat>(arguments.format(render_formats())),
                        arguments.time("at")};
  if (arguments.has("play") && options.format != PictureFormat::text)
    fail("--play animates terminal art; the HTML page has a Play button of its own");
  const DecodeSetup setup = decode_setup(arguments, console);
  std::ostream& out = console.open(arguments.text("output"));
  options.colour = console.colour();
  if (console.writes_to_terminal()) options.columns = terminal_columns().value_or(options.columns);
  if (arguments.has("play")) {
    options.pace = Pacer(1.0 / std::max(arguments.integer("slow").value_or(1), 1), false);
    options.in_place = console.writes_to_terminal();
  }
  render(console.source(arguments.operands()), setup, out, options);
  return Exit::done;
}

}  // namespace

Command render_command() {
  return {
      "render",
      "Draw a capture or frames as terminal art, SVG or an HTML timeline",
      "INPUT...",
      "INPUT is a capture or a frames file. text draws each frame in turn, svg draws one, and html "
      "is a self-contained page with a time slider, the keys and the bus.\n"
      "With no panel, the chip's own bits are drawn as a matrix, with those that changed marked.",
      decode_flags() +
          Flags{{"at", "TIME",
                 "Draw only the frame on show at this time; for svg the last by default."},
                {"play", "", "Animate the art at the capture's own pace; also live from a pipe."},
                {"slow", "FACTOR", "Play this many times slower."},
                format_flag(render_formats()),
                output_flag()},
      {"vfdtool render capture.csv --chip dl8837 --play",
       "vfdtool render capture.csv --chip dl8837 -o timeline.html"},
      run_render};
}

}  // namespace vfdtool
