#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Exit run_chips(const Arguments& arguments, Console& console) {
  const ReportFormat format = report_format(arguments);
  std::ostream& out = console.open(arguments.text("output"));
  arguments.operand().empty()
      ? write_chip_list(out, format)
      : write_chip(out, arguments.operand(), chip_options(arguments), format);
  return Exit::done;
}

Exit run_boards(const Arguments& arguments, Console& console) {
  const ReportFormat format = report_format(arguments);
  std::ostream& out = console.open(arguments.text("output"));
  arguments.operand().empty() ? write_board_list(out, format)
                              : write_board(out, arguments.operand(), console.warning_handler());
  return Exit::done;
}

}  // namespace

Command chips_command() {
  return {"chips",
          "List the built-in chips, or describe one",
          "[NAME]",
          "With a NAME or a chip file, prints its pins, framing, outputs, options and timing, and "
          "what is assumed rather than read in a datasheet. "
          "As json, that is a chip file to start your own from.",
          {option_flag(), format_flag(text_or_json()), output_flag()},
          {"vfdtool chips", "vfdtool chips ds8187"},
          run_chips};
}

Command boards_command() {
  return {"boards",
          "List the built-in boards, or print one",
          "[NAME]",
          "With a NAME, prints its board file, as a starting point for your own. With a file, "
          "checks it and prints it back.",
          {format_flag(text_or_json()), output_flag()},
          {"vfdtool boards", "vfdtool boards tm1637-clock -o my-board.json"},
          run_boards};
}

}  // namespace vfdtool
