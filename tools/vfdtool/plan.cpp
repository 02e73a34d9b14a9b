#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Exit run_plan(const Arguments& arguments, Console& console) {
  const ReportFormat format = report_format(arguments);
  const std::optional<Board> driver = chosen_board(arguments);
  if (!driver) fail("plan needs one --chip: the segment driver, or a chip with analog dimming");
  const DimmingQuestion question{arguments.voltage("vd"), arguments.integer("step"),
                                 arguments.share("duty")};
  ScanDesign design{arguments.integer("digits").value_or(0), arguments.frequency("clock"),
                    arguments.frequency("refresh"), arguments.duration("blanking"),
                    arguments.share("min-duty")};
  if (arguments.has("grid-chip"))
    design.grid_driver = Board::from_chips(arguments.all("grid-chip"));
  const bool dimming = question.voltage || question.step || question.duty;
  if (dimming && design.digits > 0)
    fail("give --digits to plan a scan, or --vd, --step or --duty for dimming; not both");
  write_report(console.open(arguments.text("output")),
               dimming ? plan_dimming(*driver, question) : plan_scan(*driver, design), format);
  return Exit::done;
}

}  // namespace

Command plan_command() {
  return {
      "plan",
      "Work out refresh, clock and dimming figures",
      "",
      "With --digits, does the multiplexing arithmetic of application note AN-371 from a clock, a "
      "refresh rate or both. "
      "It says when a design cannot work: flicker under 50 Hz, a clock over the limit, or a duty "
      "under the tube's minimum.\n"
      "With --vd, --step or --duty, looks up a chip's analog dimming table in either direction.",
      {{"chip", "NAME", "The segment driver, or the chip that dims."},
       option_flag(),
       {"digits", "COUNT", "How many grids are scanned."},
       {"clock", "RATE", "The drivers' clock."},
       {"refresh", "RATE", "Scans a second; 100Hz if there is no --clock either."},
       {"blanking", "TIME", "Dark time between digits; by default what the chip needs."},
       {"min-duty", "SHARE",
        "The tube's minimum duty. Without it, a duty under the note's 1/40 is only a caution."},
       {"grid-chip", "NAME", "The grid driver, whose clock limit then counts too."},
       {"vd", "VOLTS", "The voltage on the dimming pin."},
       {"step", "STEP", "The dimming step wanted."},
       {"duty", "SHARE", "The duty wanted, such as 2% or 38/2048."},
       format_flag(text_or_json()),
       output_flag()},
      {"vfdtool plan --chip mm58348 --digits 32 --clock 125kHz",
       "vfdtool plan --chip ds8187 --vd 3.0V"},
      run_plan};
}

}  // namespace vfdtool
