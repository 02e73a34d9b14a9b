#include "shared_flags.hpp"
#include "overwrite_guard.hpp"

namespace vfdtool {
namespace {

std::pair<std::string, std::string> split_pair(const std::string& text, std::string_view flag,
                                               std::string_view example) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0 || equals + 1 == text.size())
    fail("--{} {}: expected a pair, as in {}", flag, quote(text), example);
  return {trimmed(text.substr(0, equals)), trimmed(text.substr(equals + 1))};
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
                "Roles are clk, data, latch, blank, dout and reset; on a parallel bus e, rs, rw "
                "and d0 to "
                "d7; or the datasheet's pin names. A "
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
    for (const std::string& part : parts_of(text, ",")) {
      if (!key.empty() && part.find('=') == std::string::npos) {
        options[key] += ',' + part;
      } else {
        const auto [name, value] = split_pair(part, "option", "load=direct");
        options[key = name] = value;
      }
    }
  }
  return options;
}

std::optional<Board> chosen_board(const Arguments& arguments) {
  const auto board = arguments.text("board");
  if (board && arguments.has("chip"))
    fail("give --chip or --board, not both: a board names its own chips");
  if (!board && !arguments.has("chip")) return std::nullopt;
  Board chosen = board ? Board::load(*board, chip_options(arguments))
                       : Board::from_chips(arguments.list("chip"), chip_options(arguments));
  refuse_overwriting(chosen.chip_files(), arguments);
  return chosen;
}

RecordKind shown_kind(const Arguments& arguments) {
  return static_cast<RecordKind>(arguments.choice("show", show_flag().choices));
}

DecodeSetup decode_setup(const Arguments& arguments, Console& console) {
  DecodeSetup setup{.board = chosen_board(arguments),
                    .chip_options = chip_options(arguments),
                    .on_warning = console.warning_handler(),
                    .on_note = [&console](const std::string& note) { console.note(note); }};
  DecodeOptions& options = setup.options;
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
  return setup;
}

ReportFormat report_format(const Arguments& arguments, const Names& formats) {
  return static_cast<ReportFormat>(arguments.format(formats));
}

std::ostream& open_waveform_output(const Arguments& arguments, Console& console, bool binary) {
  std::ostream& out = console.open(arguments.text("output"));
  if (binary && console.writes_to_terminal())
    fail("this format is binary; give -o FILE, or a pipe");
  return out;
}

}  // namespace vfdtool
