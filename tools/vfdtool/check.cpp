#include "check/check.hpp"

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/junit.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

/// An existing golden keeps its kind, its format and the fields that its owner left in it.
CheckResult update(const Arguments& arguments, DecodeJob& job, const std::string& path,
                   const Golden* old) {
  const std::size_t named = Arguments("", {{"output", {path}}}).format({"json", "jsonl", "csv"});
  RecordStyle style{old != nullptr ? old->format : static_cast<RecordFormat>(named + 1)};
  if (arguments.has("show") ? shows_bus(arguments)
                            : old != nullptr && old->kind == RecordKind::transfers)
    style.kind = RecordKind::transfers;
  const Names fields =
      arguments.has("fields") || old == nullptr ? arguments.list("fields") : old->fields;
  std::uint64_t count = 0;
  write_file(path, [&](Output& out) { count = write_golden(job, style, fields, out); });
  return {true,
          formatted("wrote {} to {}",
                    counted(count, style.kind == RecordKind::frames ? "frame" : "transfer"), path)};
}

Exit run(const Arguments& arguments, Console& console) {
  const auto path = arguments.text("golden");
  const bool updates = arguments.has("update");
  if (!path) fail("check needs --golden FILE; add --update to create it");
  if (arguments.has("fields") && !updates)
    fail("--fields goes with --update; a check compares the fields that the golden has");
  std::error_code missing;
  const bool filled = *path == "-" || (std::filesystem::file_size(*path, missing) > 0 && !missing);
  if (!updates && missing == std::errc::no_such_file_or_directory)
    fail("{}: no such golden file; create it with --update", *path);
  std::optional<Golden> golden;
  if (filled || !updates) golden.emplace(*path, console.diagnostics());

  BoardPtr board = chosen_board(arguments, console);
  if (!board && golden && golden->board) board = embedded_board(*golden->board, *path, arguments);
  DecodeJob job = open_job(arguments, board, console);
  const CheckResult result = golden && !updates
                                 ? check(job, *golden, arguments.duration("tolerance"))
                                 : update(arguments, job, *path, golden ? &*golden : nullptr);

  Output& out = console.open({});
  out.print("{}: {}\n", result.passed ? "ok" : "FAIL", printable(result.summary));
  for (const std::string& line : result.details) out << "  " << printable(line) << '\n';
  if (const auto junit = arguments.text("junit")) {
    write_file(*junit, [&](Output& xml) {
      write_junit(
          xml, "vfdtool check",
          {{job.info().file, result.passed ? "" : result.summary, join(result.details, "\n")}});
    });
  }
  return result.passed ? Exit::done : Exit::found_something;
}

}  // namespace

Command check_command() {
  return {
      "check",
      "Compare a capture with a golden file",
      "CAPTURE",
      "Decodes the capture and compares it with a file of expected frames or transfers. Exits with "
      "1 at the first difference.\n"
      "Only the fields that the golden's frames have are compared, and frames that repeat in those "
      "count once. Text is compared by shape. "
      "An empty golden or an empty decode never passes. A golden that --update wrote brings its "
      "board along.",
      Flags{{"golden", "FILE", "The expected frames or transfers, as JSON, JSON Lines or CSV."},
            {"update", "", "Rewrite the golden from the capture, keeping its choice of fields."},
            {"fields", "NAME,...", "With --update, write only these fields."},
            {"show", "WHAT", "With --update, write frames or transfers.", {"frames", "bus"}},
            {"tolerance", "TIME", "Compare times too, to within this."},
            {"junit", "FILE", "Also write the result as JUnit XML."}} +
          decode_flags(),
      {"vfdtool check capture.csv --chip dl8837 --golden golden.json --update --fields text,on",
       "vfdtool check capture.csv --golden golden.json --junit report.xml"},
      run};
}

}  // namespace vfdtool
