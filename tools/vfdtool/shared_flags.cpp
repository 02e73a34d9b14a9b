#include "shared_flags.hpp"

#include "base/strings.hpp"
#include "capture/open.hpp"

namespace vfdtool {
namespace {

std::pair<std::string, std::string> split_pair(const std::string& text, std::string_view flag,
                                               std::string_view example) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0 || equals + 1 == text.size())
    fail("--{} {}: expected a pair, as in {}", flag, quote(text), example);
  return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1)))};
}

}  // namespace

Flag format_flag(const Names& formats) {
  return {"format", "FORMAT",
          "By default the one that -o implies, or else " + formats.front() + ".", formats, 'f'};
}

Flag output_flag() {
  return {"output", "FILE", "Write here; the file is replaced only on success.", {}, 'o'};
}

Flag option_flag() {
  return {"option", "KEY=VALUE", "A chip option; u2.KEY sets it for one chip.", {}, 0, true};
}

Flag show_flag() {
  return {"show",
          "WHAT",
          "What the display showed (the default), or each transfer in words.",
          {"frames", "bus"}};
}

Flags board_flags() {
  return {{"chip", "NAME[,NAME...]",
           "A chip or chip file; several are a cascade, nearest the controller first."},
          {"board", "NAME|FILE", "A built-in board or a board file."},
          option_flag()};
}

Flags capture_flags() {
  return {{"samplerate", "RATE", "The capture's sample rate, where its file states none."},
          {"threshold", "VOLTS",
           "The logic threshold of analog channels; by default each is measured."},
          {"glitch", "TIME", "Drop pulses shorter than this, such as 200ns."},
          {"from", "TIME", "Start here, with the state reached before it."},
          {"to", "TIME", "Stop here."}};
}

Flags decode_flags() {
  return board_flags() +
         Flags{{"pins",
                "ROLE=CHANNEL,...",
                "Roles are clk, data, latch, blank and dout, or the datasheet's pin names. A "
                "channel is a name or a number; ! inverts it. With several buses, write CHIP.ROLE.",
                {},
                0,
                true}} +
         capture_flags() +
         Flags{{"sample-delay", "TIME", "Read data this long after each clock edge."},
               {"settle", "TIME",
                "Quiet that ends a burst of commands; 1ms by default. 0 reports every state."},
               {"from-reset", "",
                "The capture starts at power-on, so the chip's reset state is known."}};
}

ChipOptions chip_options(const Arguments& arguments) {
  ChipOptions options;
  for (const std::string& text : arguments.all("option")) {
    // "a=1,b=2" is two options, and "pla=3,1,2" one.
    std::string key;
    for (const std::string& part : split(text, ',')) {
      if (!key.empty() && !contains(part, '=')) {
        options[key] += ',' + part;
      } else {
        const auto [name, value] = split_pair(part, "option", "load=direct");
        options[key = name] = value;
      }
    }
  }
  return options;
}

BoardPtr chosen_board(const Arguments& arguments, Console& console) {
  const auto board = arguments.text("board");
  if (board && arguments.has("chip"))
    fail("give --chip or --board, not both: a board names its own chips");
  if (board) return load_board(*board, chip_options(arguments), console.diagnostics());
  return arguments.has("chip") ? board_of_chips(arguments.list("chip"), chip_options(arguments))
                               : nullptr;
}

BoardPtr embedded_board(const Json& board, const std::string& path, const Arguments& arguments) {
  return build_board(board, chip_options(arguments), std::filesystem::path(path).parent_path());
}

void note_assumed_panel(const BoardModel& board, Console& console) {
  if (!board.panel_assumed) return;
  const MatrixSpec& matrix = board.chips[0].chip.matrix;
  if (matrix.usual_segments.empty()) return;
  console.note(
      formatted("the panel is assumed: a digit a grid, {} leftmost, a to {} on {} to {}. "
                "Describe yours with --board",
                matrix.usual_order_reversed ? matrix.grids.back() : matrix.grids.front(),
                matrix.usual_segments.size() > 7 ? "g and dp" : "g", matrix.usual_segments.front(),
                matrix.usual_segments.back()));
}

bool shows_bus(const Arguments& arguments) {
  return same_name(arguments.text("show").value_or(""), "bus");
}

DecodeOptions decode_options(const Arguments& arguments) {
  DecodeOptions options;
  for (const std::string& text : arguments.list("pins")) {
    if (!options.pins.insert(split_pair(text, "pins", "clk=1,data=0")).second)
      fail("--pins names {} twice; keep one", quote(text.substr(0, text.find('='))));
  }
  options.sample_rate = arguments.frequency("samplerate");
  options.threshold = arguments.voltage("threshold");
  options.glitch = arguments.duration("glitch").value_or(options.glitch);
  options.sample_delay = arguments.duration("sample-delay").value_or(options.sample_delay);
  options.settle = arguments.duration("settle").value_or(options.settle);
  options.from = arguments.time("from");
  options.to = arguments.time("to");
  options.from_reset = arguments.has("from-reset");
  return options;
}

ReadOptions read_options(const Arguments& arguments, const BoardModel* board, Console& console) {
  ReadOptions options = read_options_for(board, decode_options(arguments), console.diagnostics());
  options.hooks = console.hooks();
  return options;
}

DecodeJob open_job(const Arguments& arguments, const BoardPtr& board, Console& console,
                   EdgeSourcePtr source) {
  if (!source)
    source = open_capture(arguments.operand(), read_options(arguments, board.get(), console));
  const SetupRequest request{board, chip_options(arguments), decode_options(arguments),
                             shows_bus(arguments),
                             [&console](const std::string& choice) { console.note(choice); }};
  return set_up_decode(std::move(source), request, console.diagnostics());
}

void fail_nothing_decoded(const DecodeJob& job) {
  const bool window = job.options.from || job.options.to;
  throw NoResult(
      formatted("{}: nothing could be decoded as {}; check --chip{}, or run 'vfdtool identify'",
                job.info().file, job.board().chips[0].chip.name,
                window ? ", --pins, --from and --to" : " and --pins"));
}

}  // namespace vfdtool
