#include "vfdproto/check.hpp"
#include "api/command_run.hpp"
#include "base/strings.hpp"
#include "check/check.hpp"
#include "check/golden_writer.hpp"
#include "io/junit.hpp"
#include "records/option_values.hpp"

namespace vfdproto {

namespace {

Needs needs_of(RecordKind kind) {
  return kind == RecordKind::frames ? Needs::chip : Needs::transfers;
}

/// Returns the golden's own --hold.
std::optional<Time> adopt(const Golden& golden, const Source& file, CommandRun& run) {
  if (golden.board) run.adopt_board(*golden.board, file);
  if (!golden.read_with) return std::nullopt;
  run.adopt_options(*golden.read_with);
  return time_at(*golden.read_with, "hold");
}

/// Without the shapes that --update added to some frames by itself.
Names chosen_fields(const Golden& golden) {
  Names fields = golden.fields;
  std::erase_if(fields, [&](const std::string& key) {
    const bool is_shape = key == "segments" || key == "ram" || key == "glyphs";
    return is_shape && contains(golden.common_fields, "text") &&
           !contains(golden.common_fields, key);
  });
  // A golden of all the fields that an earlier release had is to have the later ones too.
  if (!golden.read_with && contains(fields, "segments") && contains(fields, "duty"))
    fields.emplace_back("levels");
  return fields;
}

}  // namespace

CheckResult check(const Source& capture, const Source& golden, const DecodeSetup& setup,
                  const CheckOptions& options) {
  CommandRun run(setup);
  return run.perform([&] {
    Golden expected(run.open_text(golden), run.diagnostics());
    const auto hold = adopt(expected, golden, run);
    DecodeJob job = run.set_up(run.open_edges(capture), needs_of(expected.kind));
    CheckResult result =
        check(job, expected, {options.tolerance, options.hold ? options.hold : hold});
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
    GoldenPlan plan{{options.format, options.kind.value_or(RecordKind::frames)},
                    options.fields.value_or(Names()),
                    options.hold.value_or(Time(0))};
    if (options.previous) {
      const Golden old(run.open_text(*options.previous), run.diagnostics());
      const Time hold = adopt(old, *options.previous, run).value_or(Time(0));
      plan = {{old.format, options.kind.value_or(old.kind)},
              options.fields.value_or(chosen_fields(old)),
              options.hold.value_or(hold)};
    }
    DecodeJob job = run.set_up(run.open_edges(capture), needs_of(plan.style.kind));
    return GoldenSummary{plan.style.kind, write_golden(job, plan, run.out())};
  });
}

}  // namespace vfdproto
