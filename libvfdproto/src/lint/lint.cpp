#include "lint/lint.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/time_grid.hpp"
#include "lint/light_watch.hpp"
#include "lint/open_latch_watch.hpp"
#include "lint/scan_watch.hpp"
#include "lint/timing_watch.hpp"

namespace vfdproto {
namespace {

void add_protocol_faults(const Diagnostics& diagnostics, LintReport& report) {
  std::vector<Diagnostics::Tally> tallies = diagnostics.tallies();
  std::stable_sort(tallies.begin(), tallies.end(),
                   [](const auto& a, const auto& b) { return a.fault < b.fault; });
  for (const Diagnostics::Tally& tally : tallies) {
    const Names others(tally.messages.begin() + 1, tally.messages.end());
    (kind_of(tally.fault).fails_lint ? report.findings : report.notes)
        .push_back({tally.first.code,
                    tally.first.message,
                    tally.count,
                    tally.first.time,
                    tally.first.time,
                    {},
                    {},
                    others});
  }
}

/// All that lint watches while a capture is decoded.
class Watches {
 public:
  explicit Watches(const DecodeJob& job)
      : job_(job),
        from_(job.options.from.value_or(Time::min())),
        scan_(job.probed),
        light_(job.probed),
        open_latch_(job.probed) {
    for (std::size_t i = 0; i < job.board().buses.size(); ++i)
      timing_.emplace_back(job.board(), job.board().buses[i], job.probed.pins[i]);
  }

  DecodeListeners listeners() {
    DecodeListeners listeners;
    listeners.on_edges = [this](std::span<const Edge> edges) {
      for (const Edge& edge : job_.info().sample_rate ? edges.first(0) : edges) grid_.add(edge);
      while (!edges.empty() && edges.front().time < from_) edges = edges.subspan(1);
      for (TimingWatch& watch : timing_) watch.feed(edges);
    };
    listeners.on_wire = [this](std::size_t bus, const WireTransfer& transfer, bool dark) {
      if (transfer.end >= from_) open_latch_.add(bus, transfer, dark);
    };
    if (!job_.board().panel.is_multiplexed()) return listeners;
    listeners.light.on_scan = [this](const Scan& scan) {
      if (scan.time >= from_) light_.add(scan);
    };
    listeners.light.on_span = [this](const OutputSpan& span, const GroupSet& selected) {
      if (span.start >= from_) scan_.add(span, selected);
    };
    return listeners;
  }

  [[nodiscard]] bool saw_clocks() const {
    return std::any_of(timing_.begin(), timing_.end(),
                       [](const TimingWatch& watch) { return watch.saw_clocks(); });
  }

  [[nodiscard]] LintReport judge() const {
    const CaptureInfo& info = job_.info();
    LintReport report{
        .file = info.file,
        .resolution = std::max(period_of(info.sample_rate.value_or(grid_.rate())), 1ns),
        .resolution_stated = info.sample_rate.has_value()};
    for (const TimingWatch& watch : timing_) {
      if (!info.from_byte_table) watch.judge(report.resolution, report);
    }
    scan_.judge(report.resolution, report);
    light_.judge(report);
    open_latch_.judge(report);
    return report;
  }

 private:
  const DecodeJob& job_;
  Time from_;
  std::vector<TimingWatch> timing_;
  ScanWatch scan_;
  LightWatch light_;
  OpenLatchWatch open_latch_;
  TimeGrid grid_;
};

}  // namespace

Names lint_codes() {
  Names codes{"refresh", "two-grids", "uneven-digits", "ghosting", "open-latch"};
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
        Fault::skipped_data,
        "an analyzer's byte table has no waveforms, so lint cannot judge its timing");
  Watches watches(job);
  const bool decoded = run_decode(job, watches.listeners());
  if (!job.board().buses.empty() && !watches.saw_clocks() &&
      job.diagnostics->count(Fault::no_latch) == 0) {
    throw NoResult(formatted(
        "{}: the chip was never clocked, so there is nothing to lint; check --chip and --pins",
        info.file));
  }
  LintReport report = watches.judge();
  add_protocol_faults(*job.diagnostics, report);
  for (auto* list : {&report.findings, &report.notes}) {
    std::erase_if(*list, [&](const Finding& finding) {
      return find_name(ignored_codes, finding.code).has_value();
    });
  }
  if (!decoded && report.findings.empty())
    report.findings.push_back({"nothing-decoded",
                               "no whole transfer reached the chip, so its protocol was not "
                               "judged; check --chip and --pins, or capture for longer",
                               1});
  return report;
}

}  // namespace vfdproto
