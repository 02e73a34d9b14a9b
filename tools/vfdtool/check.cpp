#include "shared_flags.hpp"

namespace vfdtool {
namespace {

/// An existing golden keeps its kind, its format and the fields that its owner left in it.
CheckResult update(const Arguments& arguments, const Source& capture, const DecodeSetup& setup,
                   const std::string& path) {
  const std::size_t named = Arguments({}, {{"output", {path}}}).format({"json", "jsonl", "csv"});
  GoldenOptions options{.format = static_cast<RecordFormat>(named + 1)};
  std::error_code missing;
  if (path == "-" || (std::filesystem::file_size(path_from_utf8(path), missing) > 0 && !missing))
    options.previous = Source::file(path_from_utf8(path));
  options.hold = arguments.duration("hold");
  if (arguments.has("show")) options.kind = shown_kind(arguments);
  if (arguments.has("fields")) options.fields = arguments.list("fields");

  GoldenSummary written;
  write_file(path,
             [&](std::ostream& out) { written = write_golden(capture, setup, out, options); });
  return {.passed = true,
          .summary = fmt::format("wrote {} {}{} to {}", written.count,
                                 written.kind == RecordKind::frames ? "frame" : "transfer",
                                 written.count == 1 ? "" : "s", path),
          .capture = capture.name};
}

Exit run_check(const Arguments& arguments, Console& console) {
  const auto path = arguments.text("golden");
  const bool updates = arguments.has("update");
  if (!path) fail("check needs --golden FILE; add --update to create it");
  if (arguments.has("fields") && !updates)
    fail("--fields goes with --update; a check compares the fields that the golden has");
  std::error_code other_trouble;
  if (!updates && *path != "-" && !std::filesystem::exists(path_from_utf8(*path), other_trouble) &&
      !other_trouble)
    fail("{}: no such golden file; create it with --update", *path);

  const Source capture = console.source(arguments.operands());
  DecodeSetup setup = decode_setup(arguments, console);
  for (const auto& [flag, key] :
       {std::pair("glitch", "glitch"), {"sample-delay", "sample_delay"}, {"settle", "settle"}}) {
    if (arguments.has(flag)) setup.stated_options.emplace_back(key);
  }
  const CheckResult result =
      updates ? update(arguments, capture, setup, *path)
              : check(capture, Source::file(path_from_utf8(*path)), setup,
                      {arguments.duration("tolerance"), arguments.duration("hold")});
  write_report(console.open({}), result, ReportFormat::text);
  if (const auto junit = arguments.text("junit"))
    write_file(*junit, [&](std::ostream& out) { write_report(out, result, ReportFormat::junit); });
  return result.passed ? Exit::done : Exit::found_something;
}

}  // namespace

Command check_command() {
  return {
      "check",
      "Compare a capture with a golden file",
      "CAPTURE...",
      "Decodes the capture and compares it with a file of expected frames or transfers. Exits with "
      "1 at the first difference.\n"
      "Only the fields that the golden's frames have are compared, and frames that repeat in those "
      "count once. Text is compared by shape. "
      "One torn scan between two expected frames is no difference. An empty golden, an empty "
      "decode, and text on a display that was never on never pass. A JSON golden that --update "
      "wrote brings along its board and the flags that it was read with.",
      Flags{{"golden", "FILE", "The expected frames or transfers, as JSON, JSON Lines or CSV."},
            {"update", "", "Rewrite the golden from the capture, keeping its choice of fields."},
            {"fields", "NAME,...", "With --update, write only these fields."},
            {"show", "WHAT", "With --update, write frames or transfers.", {"frames", "bus"}},
            {"tolerance", "TIME", "Compare times too, to within this."},
            {"hold", "TIME", "Pass over frames that lasted less than this."},
            {"junit", "FILE", "Also write the result as JUnit XML."}} +
          decode_flags(),
      {"vfdtool check capture.csv --chip dl8837 --golden golden.json --update --fields text,on",
       "vfdtool check capture.csv --golden golden.json --junit report.xml"},
      run_check};
}

}  // namespace vfdtool
