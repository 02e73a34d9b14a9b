#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/junit.hpp"
#include "lint/lint.hpp"

namespace vfdproto {
namespace {

std::string instances_of(const Finding& finding) {
  std::string text = counted(finding.count, "time");
  if (finding.time) text += formatted(", first at {} s", format_seconds(*finding.time));
  if (finding.worst_time && (finding.measured || finding.worst_time != finding.time))
    text += formatted(", worst at {} s", format_seconds(*finding.worst_time));
  return text;
}

Time slack_of(const Margin& margin) {
  return margin.is_maximum ? margin.required - margin.measured : margin.measured - margin.required;
}

Json findings_json(const std::vector<Finding>& findings) {
  Json list = Json::array();
  for (const Finding& finding : findings) {
    const auto ns = [](std::optional<Time> time) {
      return time ? Json::number(time->count()) : Json();
    };
    list.items.push_back(Json::object()
                             .set("code", Json::of(finding.code))
                             .set("time_ns", ns(finding.time))
                             .set("count", Json::number(static_cast<std::int64_t>(finding.count)))
                             .set("message", Json::of(finding.message))
                             .set("other_messages", Json::of(finding.other_messages))
                             .set("worst_time_ns", ns(finding.worst_time))
                             .set("measured_ns", ns(finding.measured))
                             .set("required_ns", ns(finding.required)));
  }
  return list;
}

}  // namespace

void write_lint_text(Output& out, const LintReport& report) {
  for (const auto* list : {&report.findings, &report.notes}) {
    for (const Finding& finding : *list) {
      out.print("{} {}: {}\n     {}\n", list == &report.findings ? "FAIL" : "note", finding.code,
                printable(finding.message), instances_of(finding));
      for (const std::string& other : finding.other_messages)
        out.print("     also: {}\n", printable(other));
    }
  }
  if (!report.findings.empty() || !report.notes.empty()) out << '\n';
  std::size_t width = 20;
  for (const Margin& margin : report.margins) width = std::max(width, margin.what.size());
  if (!report.margins.empty())
    out.print("{:<{}} {:>12} {:>12} {:>12}\n", "tightest", width, "measured", "limit", "margin");
  for (const Margin& margin : report.margins) {
    const bool close = std::chrono::abs(slack_of(margin)) < report.resolution;
    out.print("{:<{}} {:>12} {:>12} {:>12}{}{}\n", printable(margin.what), width,
              format_duration(margin.measured), format_duration(margin.required),
              format_duration(slack_of(margin)), margin.assumed ? "  assumed" : "",
              close ? "  within one sample" : "");
  }
  out.print("\n{}, {}; resolution {}{}\n", counted(report.findings.size(), "finding"),
            counted(report.notes.size(), "note"), format_duration(report.resolution),
            report.resolution_stated ? "" : " (judged from the edges; --samplerate states it)");
}

void write_lint_json(Output& out, const LintReport& report) {
  Json margins = Json::array();
  for (const Margin& margin : report.margins) {
    margins.items.push_back(Json::object()
                                .set("code", Json::of(margin.code))
                                .set("what", Json::of(margin.what))
                                .set("measured_ns", Json::number(margin.measured.count()))
                                .set("required_ns", Json::number(margin.required.count()))
                                .set("margin_ns", Json::number(slack_of(margin).count()))
                                .set("assumed", Json::boolean(margin.assumed)));
  }
  write_pretty_json(out, Json::object()
                             .set("version", Json::number(1))
                             .set("findings", findings_json(report.findings))
                             .set("notes", findings_json(report.notes))
                             .set("margins", margins)
                             .set("resolution_ns", Json::number(report.resolution.count())));
}

void write_lint_junit(Output& out, const LintReport& report) {
  std::vector<TestCase> cases;
  for (const Finding& finding : report.findings)
    cases.push_back({finding.code, finding.message, instances_of(finding)});
  for (const Finding& note : report.notes)
    cases.push_back({note.code, "", "note: " + note.message});
  for (const Margin& margin : report.margins) {
    const auto same = [&](const TestCase& each) { return each.name == margin.code; };
    if (slack_of(margin) >= 0ns && std::none_of(cases.begin(), cases.end(), same))
      cases.push_back({margin.code});
  }
  if (cases.empty()) cases.push_back({"protocol"});
  write_junit(out, "vfdtool lint " + report.file, cases);
}

}  // namespace vfdproto
