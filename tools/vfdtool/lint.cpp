#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names lint_formats() { return {"text", "json", "junit"}; }

Exit run_lint(const Arguments& arguments, Console& console) {
  const ReportFormat format = report_format(arguments, lint_formats());
  const LintReport report = lint(console.source(arguments.operands()),
                                 decode_setup(arguments, console), {arguments.list("ignore")});
  write_report(console.open(arguments.text("output")), report, format);
  if (const auto junit = arguments.text("junit"))
    write_file(*junit, [&](std::ostream& out) { write_report(out, report, ReportFormat::junit); });
  return report.findings.empty() ? Exit::done : Exit::found_something;
}

}  // namespace

Command lint_command() {
  return {
      "lint",
      "Check a capture's timing and protocol against the datasheet",
      "CAPTURE...",
      "Reports timing, protocol and scan faults, each with its count and its first and worst "
      "instance, and prints the tightest margins. Exits with 1 if there is a finding.\n"
      "What the capture's resolution cannot decide, or what rests on an assumed limit, is a note "
      "and fails nothing. Scan faults need a --board with a multiplexed panel.",
      decode_flags() +
          Flags{
              {"ignore", "CODE,...", "Leave out findings and notes with these codes.", {}, 0, true},
              {"junit", "FILE", "Also write the result as JUnit XML."},
              format_flag(lint_formats()),
              output_flag()},
      {"vfdtool lint capture.csv --chip dl8837",
       "vfdtool lint capture.csv --chip dl8837 --ignore test-mode -f json"},
      run_lint};
}

}  // namespace vfdtool
