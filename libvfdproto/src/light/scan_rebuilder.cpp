#include "light/scan_rebuilder.hpp"

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr Time persistence = 25ms;
constexpr Time longest_study = 250ms;

/// Adds a later span's times to `total`, which starts over if `first`.
void accumulate(OutputSpan& total, const OutputSpan& span, bool first) {
  if (first) {
    total.start = span.start;
    total.lit_before = span.lit_before;
    total.first_mark.reset();
  }
  total.end = span.end;
  total.lit = span.lit_before + span.lit - total.lit_before;
  if (!total.first_mark) total.first_mark = span.first_mark;
  total.last_mark = span.last_mark;
  total.previous_mark = span.previous_mark;
}

double duty_between(const OutputSpan::Mark& from, const OutputSpan::Mark& to) {
  return share_of(to.lit_total - from.lit_total, to.time - from.time);
}

}  // namespace

ScanRebuilder::ScanRebuilder(const Panel& panel, ScanHandlers handlers)
    : panel_(panel),
      handlers_(std::move(handlers)),
      study_spans_(256 + 8 * panel.digits.size()),
      next_(panel.lamps.size(), Cell::low),
      picture_(next_) {
  for (std::size_t i = 0; i < panel.lamps.size(); ++i) {
    if (panel.lamps[i].select.empty()) static_lamps_.push_back(i);
  }
}

void ScanRebuilder::add(const OutputSpan& span) {
  if (span.length() == 0ns) return;
  if (started_) {
    take(span);
    return;
  }
  first_spans_.push_back(span);
  const std::size_t count = first_spans_.size();
  if (count >= study_spans_ ||
      (count > 32 && span.end - first_spans_[count / 4].start >= longest_study))
    start();
}

void ScanRebuilder::start() {
  started_ = true;
  habits_ = study_scan(panel_, first_spans_);
  seen_.assign(habits_.groups.size(), Seen::no);
  last_lit_.assign(habits_.groups.size(), -limits::time);
  aligned_ = !habits_.first_group;
  for (const OutputSpan& span : std::exchange(first_spans_, {})) take(span);
}

Time ScanRebuilder::stall() const {
  return period_ ? std::max(3 * *period_, persistence) : longest_visit;
}

void ScanRebuilder::take(const OutputSpan& span) {
  find_selected(habits_.groups, span.cells, selected_);
  if (handlers_.on_span) handlers_.on_span(span, selected_);
  if (selected_ != visit_.groups || habits_.groups.size() == 1) close_visit();

  const bool stalled = span.length() >= stall();
  if (selected_.empty()) {
    if (!stalled && (!last_visit_end_ || span.end - *last_visit_end_ < stall())) return;
    close_scan(std::nullopt);
    show_still(span, std::max(span.start, last_visit_end_.value_or(span.start)));
    return;
  }
  if (!stalled) {
    extend_visit(span);
    if (visit_.whole.length() >= stall()) close_visit();
    return;
  }
  // The scan has stopped with a grid left on. Its first moments may still complete a scan.
  const Time moment = std::min(period_.value_or(habits_.usual_visit), span.length() / 2);
  const bool scanning = opening_group_.has_value();
  if (scanning) {
    OutputSpan head = span;
    head.end = span.start + moment;
    head.lit = scaled(span.lit, share_of(moment, span.length()));
    extend_visit(head);
    close_visit(true);
    close_scan(std::nullopt);
  }
  visit_.groups.clear();
  show_still(span, scanning ? span.start + moment : span.start);
  last_visit_end_ = span.end;
}

void ScanRebuilder::extend_visit(const OutputSpan& span) {
  const bool first = visit_.groups.empty();
  if (first) visit_.groups = selected_;
  accumulate(visit_.whole, span, first);
  if (!first &&
      std::pair(span.lit, span.length()) <= std::pair(visit_.best_lit, visit_.best_length))
    return;
  visit_.best_lit = span.lit;
  visit_.best_length = span.length();
  visit_.whole.cells = span.cells;
}

void ScanRebuilder::close_visit(bool trusted) {
  if (visit_.groups.empty()) return;
  const OutputSpan& visit = visit_.whole;
  Time& usual = habits_.usual_visit;
  const bool lit = visit.lit > 0ns;
  const bool ghost = !trusted && visit.length() < usual / (lit ? ghost_ratio : 2);
  // Weighted by time, so that ghosts barely move it but a faster scan soon does.
  const Time sample = usual == 0ns ? visit.length() : std::min(visit.length(), 2 * usual);
  usual += scaled(sample - usual, std::min(share_of(sample, 4 * usual), 1.0));

  if (!ghost) {
    if (!aligned_ && contains(visit_.groups, habits_.first_group)) {
      aligned_ = true;
      opening_group_.reset();
      std::fill(seen_.begin(), seen_.end(), Seen::no);
    }
    if (starts_scan(visit_.groups)) close_scan(visit.start);
    accumulate(scan_, visit, !opening_group_);
    if (!opening_group_) opening_group_ = visit_.groups.front();
    for (const std::size_t group : visit_.groups) {
      seen_[group] = lit ? Seen::lit : Seen::unlit;
      if (lit) last_lit_[group] = visit.end;
      const bool by_lines =
          habits_.groups[group].select != panel_.lamps[habits_.groups[group].lamps.front()].select;
      for (const std::size_t lamp : habits_.groups[group].lamps) {
        next_[lamp] = all_active(by_lines ? panel_.lamps[lamp].select : panel_.lamps[lamp].lines,
                                 visit.cells);
      }
    }
    for (const std::size_t lamp : static_lamps_)
      next_[lamp] = all_active(panel_.lamps[lamp].lines, visit.cells);
    last_latch_ = visit.start;
    last_visit_end_ = visit.end;
  }
  visit_.groups.clear();
}

bool ScanRebuilder::starts_scan(const GroupSet& groups) const {
  if (!opening_group_) return false;
  // A grid that stays on from one visit into the next overlaps it; it has not come round again.
  if (std::all_of(groups.begin(), groups.end(),
                  [this](std::size_t group) { return seen_[group] != Seen::no; }))
    return true;
  // A digit that rejoins ahead of the others opens the next scan, and does not extend this one.
  const std::size_t group = groups.front();
  const bool ahead = habits_.descending ? group > *opening_group_ : group < *opening_group_;
  return habits_.first_group && ahead && habits_.groups[group].has_digit && !seen_before_.empty() &&
         scan_is_complete();
}

bool ScanRebuilder::scan_is_complete() const {
  for (std::size_t i = 0; i < seen_.size(); ++i) {
    if (seen_[i] == Seen::no && (seen_before_.empty() || seen_before_[i] != Seen::no)) return false;
  }
  return true;
}

void ScanRebuilder::close_scan(std::optional<Time> next_start) {
  if (!opening_group_) return;
  if (next_start) period_ = std::min<Time>(*next_start - scan_.start, 10s);
  // A scan that was cut off says nothing of the grids it did not reach.
  const bool cut = !next_start && !scan_is_complete();
  if (!cut || seen_before_.empty()) {
    const bool any_lit = contains(seen_, Seen::lit);
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      // Slow PWM can swallow a whole visit; the eye holds the digit across it.
      const bool held =
          seen_[i] == Seen::unlit && (!any_lit || scan_.end - last_lit_[i] < persistence);
      if (seen_[i] == Seen::lit || (held && !any_lit)) continue;
      for (const std::size_t lamp : habits_.groups[i].lamps) {
        next_[lamp] = held && next_[lamp] == Cell::high
                          ? picture_[lamp]
                          : (cut && seen_[i] == Seen::no ? Cell::unseen : Cell::low);
      }
    }
    picture_ = next_;
    shown_ = true;
    handlers_.on_scan({last_latch_, picture_, scan_duty(), period_});
    seen_before_ = seen_;
  }
  std::fill(seen_.begin(), seen_.end(), Seen::no);
  opening_group_.reset();
}

/// Over whole cycles of the blanking pin where there are any, so that its phase does not matter.
double ScanRebuilder::scan_duty() const {
  const auto& first = scan_.first_mark;
  const auto& last = scan_.last_mark;
  const auto& previous = scan_.previous_mark;
  if (first && last && last->time - first->time > scan_.length() / 3)
    return duty_between(*first, *last);
  if (last && previous && last->time - previous->time < persistence &&
      scan_.end - last->time < scaled(last->time - previous->time, 1.2)) {
    return duty_between(*previous, *last);
  }
  return share_of(scan_.lit, scan_.length());
}

void ScanRebuilder::show_still(const OutputSpan& span, Time time) {
  panel_.light(span.cells, picture_);
  if (!shown_ && contains(picture_, Cell::unseen) && !contains(picture_, Cell::high)) return;
  shown_ = true;
  period_.reset();
  seen_before_.clear();
  handlers_.on_scan({time, picture_, share_of(span.lit, span.length()), std::nullopt});
}

void ScanRebuilder::finish(bool torn) {
  if (!started_) start();
  close_visit(!torn && visit_.whole.lit > 0ns);
  close_scan(std::nullopt);
}

}  // namespace vfdproto
