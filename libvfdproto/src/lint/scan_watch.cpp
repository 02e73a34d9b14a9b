#include "lint/scan_watch.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr Time flicker_period = 20ms;
/// A longer wait is a display that was turned off, and not a slow one.
constexpr Time longest_scan = 1s;

}  // namespace

void ScanWatch::Overruns::add(Time length, Time at) {
  if (count++ == 0) first = at;
  if (length <= worst) return;
  worst = length;
  worst_at = at;
}

ScanWatch::ScanWatch(const ProbedBoard& probed) {
  const BoardModel& board = *probed.board;
  Minimum least;
  for (std::size_t i = 0; i < board.buses.size(); ++i) {
    const Bus& bus = board.buses[i];
    if (bus.timing[Limit::digit_blanking].time > least.time)
      least = bus.timing[Limit::digit_blanking];
    blanking_unseen_ |= board.blanking_of(bus) != nullptr && !probed.sees_blanking(i);
  }
  least.assumed |= blanking_unseen_;
  blanking_ = {"blanking",
               blanking_unseen_ ? "the dark time between grids, without the blanking pin,"
                                : "the dark time between grids",
               least};
}

void ScanWatch::visit(std::size_t group, Time time) {
  if (const auto before = visited_.find(group); before != visited_.end()) {
    const Time period = time - before->second;
    if (period <= longest_scan) longest_scan_ = std::max(longest_scan_, period);
    if (period <= longest_scan && period > flicker_period) slow_scans_.add(period, time);
    visited_.clear();
  }
  visited_[group] = time;
}

void ScanWatch::add(const OutputSpan& span, const GroupSet& selected) {
  if (selected.size() == 1 && selected != selected_) visit(selected[0], span.start);
  selected_ = selected;
  if (selected.empty() || span.lit == 0ns) return;
  if (selected.size() > 1) {
    overlaps_.add(span.lit, span.first_lit);
  } else if (last_lit_.size() == 1 && last_lit_ != selected) {
    blanking_.add(span.first_lit - lit_until_, span.first_lit);
  }
  last_lit_ = selected;
  lit_until_ = span.last_lit;
}

void ScanWatch::judge(Time resolution, LintReport& report) const {
  blanking_.judge(resolution, false, report);
  if (longest_scan_ > 0ns)
    report.margins.push_back(
        {"refresh", "the scan period", longest_scan_, flicker_period, false, true});
  if (slow_scans_.count > 0) {
    (slow_scans_.worst - resolution >= flicker_period ? report.findings : report.notes)
        .push_back({"refresh",
                    formatted("the refresh rate falls to {}, and under 50 Hz the display flickers",
                              format_frequency(rate_of(slow_scans_.worst))),
                    slow_scans_.count, slow_scans_.first, slow_scans_.worst_at, slow_scans_.worst,
                    flicker_period});
  }
  if (overlaps_.count > 0) {
    (blanking_unseen_ ? report.notes : report.findings)
        .push_back({"two-grids",
                    formatted("two grids or more are lit at once, for up to {}{}",
                              format_duration(overlaps_.worst),
                              blanking_unseen_ ? ", unless the blanking pin hides it" : ""),
                    overlaps_.count, overlaps_.first, overlaps_.worst_at, overlaps_.worst, 0ns});
  }
}

}  // namespace vfdproto
