#include "lint/lint.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/time_grid.hpp"
#include "lint/scan_watch.hpp"
#include "lint/timing_watch.hpp"

namespace vfdproto {
namespace {

void add_protocol_faults(const Diagnostics& diagnostics, LintReport& report) {
  for (std::size_t i = 0; i < fault_count; ++i) {
    const auto fault = static_cast<Fault>(i);
    const Diagnostics::Tally& tally = diagnostics.tally(fault);
    if (tally.count == 0) continue;
    (kind_of(fault).fails_lint ? report.findings : report.notes)
        .push_back({tally.first.code, tally.first.message, tally.count, tally.first.time,
                    tally.first.time});
  }
}

}  // namespace

Names lint_codes() {
  Names codes{"refresh", "two-grids"};
  const auto add = [&codes](std::string_view code) {
    if (!contains(codes, code)) codes.emplace_back(code);
  };
  for (const LimitNames& names : limit_names.values) add(names.code);
  for (std::size_t i = 0; i < fault_count; ++i) add(kind_of(static_cast<Fault>(i)).code);
  return codes;
}

LintReport lint(DecodeJob& job, const Names& ignored_codes) {
  for (const std::string& code : ignored_codes) {
    if (!find_name(lint_codes(), code))
      fail("--ignore: no code {}; {}", quote(code), suggest(code, lint_codes()));
  }
  const CaptureInfo& info = job.info();
  if (info.from_byte_table)
    job.diagnostics->report_once(
        Fault::skipped_data, "an analyzer's byte table has no waveforms, so timing is not checked");
  std::vector<TimingWatch> watches;
  for (std::size_t i = 0; i < job.board().buses.size(); ++i)
    watches.emplace_back(job.board(), job.board().buses[i], job.probed.pins[i]);
  ScanWatch scan(job.probed);
  TimeGrid grid;
  const Time from = job.options.from.value_or(Time::min());

  DecodeListeners listeners;
  listeners.on_edges = [&](std::span<const Edge> edges) {
    for (const Edge& edge : info.sample_rate ? edges.first(0) : edges) grid.add(edge);
    while (!edges.empty() && edges.front().time < from) edges = edges.subspan(1);
    for (TimingWatch& watch : watches) watch.feed(edges);
  };
  if (job.board().panel.is_multiplexed()) {
    listeners.light.on_span = [&](const OutputSpan& span, const GroupSet& selected) {
      if (span.start >= from) scan.add(span, selected);
    };
  }
  run_decode(job, listeners);
  if (std::none_of(watches.begin(), watches.end(),
                   [](const TimingWatch& watch) { return watch.saw_clocks(); })) {
    throw NoResult(formatted(
        "{}: the chip was never clocked, so there is nothing to lint; check --chip and --pins",
        info.file));
  }

  LintReport report{.file = info.file,
                    .resolution = std::max(period_of(info.sample_rate.value_or(grid.rate())), 1ns),
                    .resolution_stated = info.sample_rate.has_value()};
  for (const TimingWatch& watch : watches) {
    if (!info.from_byte_table) watch.judge(report.resolution, report);
  }
  scan.judge(report.resolution, report);
  add_protocol_faults(*job.diagnostics, report);
  for (auto* list : {&report.findings, &report.notes}) {
    std::erase_if(*list, [&](const Finding& finding) {
      return find_name(ignored_codes, finding.code).has_value();
    });
  }
  return report;
}

}  // namespace vfdproto
