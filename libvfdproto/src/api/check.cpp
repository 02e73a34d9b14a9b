#include "vfdproto/check.hpp"
#include "api/command_run.hpp"
#include "base/strings.hpp"
#include "check/check.hpp"
#include "io/junit.hpp"

namespace vfdproto {

CheckResult check(const Source& capture, const Source& golden, const DecodeSetup& setup,
                  const CheckOptions& options) {
  CommandRun run(setup);
  return run.perform([&] {
    Golden expected(run.open_text(golden), run.diagnostics());
    if (expected.board) run.adopt_board(*expected.board, golden);
    DecodeJob job = run.set_up(run.open_edges(capture), expected.kind);
    CheckResult result = check(job, expected, options.tolerance);
    result.capture = job.info().file;
    return result;
  });
}

void write_report(std::ostream& out, const CheckResult& result, ReportFormat format) {
  write_to(out, [&](Output& text) {
    if (format == ReportFormat::junit) {
      write_junit(
          text, "vfdtool check",
          {{result.capture, result.passed ? "" : result.summary, join(result.details, "\n")}});
    } else if (format == ReportFormat::json) {
      write_pretty_json(text, Json::object()
                                  .set("passed", Json::boolean(result.passed))
                                  .set("summary", Json::of(result.summary))
                                  .set("details", Json::of(result.details)));
    } else {
      text.print("{}: {}\n", result.passed ? "ok" : "FAIL", printable(result.summary));
      for (const std::string& line : result.details) text << "  " << printable(line) << '\n';
    }
  });
}

GoldenSummary write_golden(const Source& capture, const DecodeSetup& setup, std::ostream& out,
                           const GoldenOptions& options) {
  if (options.format == RecordFormat::text) fail("a golden is JSON, JSON Lines or CSV; choose one");
  CommandRun run(setup, &out);
  return run.perform([&] {
    RecordStyle style{options.format, options.kind.value_or(RecordKind::frames)};
    Names fields = options.fields.value_or(Names());
    if (options.previous) {
      const Golden old(run.open_text(*options.previous), run.diagnostics());
      if (old.board) run.adopt_board(*old.board, *options.previous);
      style = {old.format, options.kind.value_or(old.kind)};
      fields = options.fields.value_or(old.fields);
    }
    DecodeJob job = run.set_up(run.open_edges(capture), style.kind);
    return GoldenSummary{style.kind, write_golden(job, style, fields, run.out())};
  });
}

}  // namespace vfdproto
