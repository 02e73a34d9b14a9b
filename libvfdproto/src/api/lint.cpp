#include "vfdproto/lint.hpp"
#include "api/command_run.hpp"
#include "lint/lint.hpp"

namespace vfdproto {

LintReport lint(const Source& capture, const DecodeSetup& setup, const LintOptions& options) {
  DecodeSetup quiet = setup;
  quiet.on_warning = nullptr;
  CommandRun run(quiet);
  DecodeJob job = run.set_up(run.open_edges(capture), Needs::chip);
  return lint(job, options.ignored_codes);
}

void write_report(std::ostream& out, const LintReport& report, ReportFormat format) {
  constexpr std::array writers{write_lint_text, write_lint_json, write_lint_junit};
  write_to(out, [&](Output& text) { writers.at(static_cast<std::size_t>(format))(text, report); });
}

}  // namespace vfdproto
