#include "lint/scan_watch.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

/// A longer wait, with a grid left on or with none, is no part of a scan.
constexpr Time longest_stall = 1s;
constexpr Time shortest_pause = 200ms;

}  // namespace

void ScanWatch::Overruns::add(Time length, Time at) {
  if (count++ == 0) first = at;
  if (length <= worst) return;
  worst = length;
  worst_at = at;
}

ScanWatch::ScanWatch(const ProbedBoard& probed) : blanking_unseen_(probed.misses_blanking()) {
  const BoardModel& board = *probed.board;
  Minimum least;
  for (const Bus& bus : board.buses) {
    if (bus.timing[Limit::digit_blanking].time > least.time)
      least = bus.timing[Limit::digit_blanking];
  }
  least.assumed |= blanking_unseen_;
  blanking_ = {"blanking",
               blanking_unseen_ ? "the dark time between grids, without the blanking pin,"
                                : "the dark time between grids",
               least};
}

void ScanWatch::visit(std::size_t group, Time time) {
  const Time step = visited_.empty() ? 0ns : time - last_visit_;
  longest_step_ = std::max(longest_step_, step);
  last_visit_ = time;
  if (const auto before = visited_.find(group); before != visited_.end()) {
    const Time period = time - before->second;
    // One long wait in a quick scan is a display that was turned off, unless it comes every time.
    const bool has_pause = period - longest_step_ <= flicker_period &&
                           (period > longest_stall || dark_ > shortest_pause);
    const bool again = std::exchange(paused_, has_pause) && visited_.size() > 1;
    if (!has_pause || again) {
      longest_scan_ = std::max(longest_scan_, period);
      if (period > flicker_period) slow_scans_.add(period, time);
    }
    visited_.clear();
    longest_step_ = dark_ = 0ns;
    unfinished_ = {};
  }
  if (visited_.empty()) round_start_ = time;
  if (time - round_start_ - longest_step_ > flicker_period)
    unfinished_ = {1, round_start_, time - round_start_, time};
  visited_[group] = time;
}

void ScanWatch::add(const OutputSpan& span, const GroupSet& selected) {
  if (selected.size() == 1 && selected != selected_) visit(selected[0], span.start);
  selected_ = selected;
  if (selected.empty()) dark_ = std::max(dark_, span.length());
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
  if (const Overruns& slow = slow_scans_.count > 0 ? slow_scans_ : unfinished_; slow.count > 0) {
    (slow.worst - resolution >= flicker_period ? report.findings : report.notes)
        .push_back(
            {"refresh",
             formatted("the refresh rate falls to {}{}, and under 50 Hz the display flickers",
                       format_frequency(rate_of(slow.worst)),
                       slow_scans_.count > 0 ? "" : " or less"),
             slow.count, slow.first, slow.worst_at, slow.worst, flicker_period});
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
