#include "light/scan_rebuilder.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr Time longest_study = 250ms;

double duty_between(const OutputSpan::Mark& from, const OutputSpan::Mark& to) {
  return share_of(to.lit_total - from.lit_total, to.time - from.time);
}

}  // namespace

ScanRebuilder::ScanRebuilder(const Panel& panel, ScanHandlers handlers)
    : panel_(panel), handlers_(std::move(handlers)), study_spans_(256 + 8 * panel.digits.size()) {}

void ScanRebuilder::add(const OutputSpan& span) {
  if (span.length() == 0ns) return;
  if (light_) {
    take(span);
    return;
  }
  first_spans_.push_back(span);
  study_spans_ += span.passing && study_spans_ < 20'000 ? 1 : 0;
  const std::size_t count = first_spans_.size();
  if (count >= study_spans_ ||
      (count > 32 && span.end - first_spans_[count / 4].start >= longest_study))
    start();
}

void ScanRebuilder::start() {
  habits_ = study_scan(panel_, first_spans_);
  light_ = std::make_unique<ScanLight>(panel_, habits_);
  scan_.axis = habits_.axis;
  aligned_ = !habits_.first_group;
  if (!first_spans_.empty()) last_full_turn_ = first_spans_.front().start;
  for (const OutputSpan& span : std::exchange(first_spans_, {})) take(span);
}

Time ScanRebuilder::stall() const {
  return scan_.period ? std::max(3 * *scan_.period, persistence) : longest_turn;
}

/// A host may dim by turning one grid on and off several times before it moves on.
bool ScanRebuilder::goes_on(const OutputSpan& span) const {
  if (selected_ != turn_.groups || habits_.groups.size() == 1) return false;
  const Time so_far = span.start - turn_.whole.start;
  if (span.start == turn_.whole.end) return so_far < stall();
  return habits_.has_several && so_far < scan_.period.value_or(longest_turn) * 3 / 4;
}

void ScanRebuilder::take(const OutputSpan& span) {
  find_selected(habits_.groups, span, selected_);
  if (handlers_.on_span) handlers_.on_span(span, selected_);
  if (selected_.empty()) {
    if (span.passing || span.end - last_selected_.value_or(span.start) < stall()) return;
    close_turn(nullptr);
    close_scan(std::nullopt);
    show_still(span, span.start);
    return;
  }
  if (!goes_on(span)) close_turn(&span);
  if (span.length() >= stall()) {
    take_stall(span);
  } else {
    turn_.is_open() ? turn_.extend(span) : turn_.open(selected_, span);
  }
  last_selected_ = span.end;
}

/// The scan has stopped with a grid left on. Its first moments may still complete a scan.
void ScanRebuilder::take_stall(const OutputSpan& span) {
  const Time own_turn = habits_.turns[selected_.front()];
  const Time moment = std::min(
      own_turn > 0ns ? own_turn : scan_.period.value_or(habits_.usual_turn), span.length() / 2);
  const bool scanning = opening_group_.has_value();
  if (scanning) {
    OutputSpan head = span;
    head.end = span.start + moment;
    head.lit = scaled(span.lit, share_of(moment, span.length()));
    turn_.is_open() ? turn_.extend(head) : turn_.open(selected_, head);
    close_turn(nullptr, true);
    close_scan(std::nullopt);
  }
  turn_.groups.clear();
  show_still(span, scanning ? span.start + moment : span.start);
  last_full_turn_ = span.end;
}

/// If every turn has been brief for two scans, it is the host's habits that have changed.
bool ScanRebuilder::is_brief() {
  if (!habits_.is_brief(turn_.groups, turn_.lit > 0ns ? turn_.selected : turn_.selected / 2))
    return false;
  if (turn_.whole.end - last_full_turn_ < (scan_.period ? 2 * *scan_.period : longest_turn))
    return true;
  std::fill(habits_.turns.begin(), habits_.turns.end(), 0ns);
  return false;
}

void ScanRebuilder::close_turn(const OutputSpan* next, bool trusted) {
  if (!turn_.is_open()) return;
  if (!trusted && habits_.is_overlap(turn_.groups, turn_.selected)) {
    turn_.groups.clear();
    return;
  }

  const bool brief = !trusted && is_brief();
  if (!brief) {
    if (!aligned_ && contains(turn_.groups, habits_.first_group)) {
      aligned_ = true;
      opening_group_.reset();
      light_->start_over();
    }
    if (starts_scan(turn_.groups)) close_scan(turn_.whole.start);
    accumulate(span_, turn_.whole, !opening_group_);
    if (!opening_group_) opening_group_ = turn_.groups.front();
    scan_.time = turn_.whole.start;
    last_full_turn_ = turn_.whole.end;
  }
  if (opening_group_) {
    const auto after = next != nullptr && selected_ != turn_.groups
                           ? ScanLight::Neighbour{selected_.front(), next->cells}
                           : ScanLight::Neighbour();
    const bool follows_another = !contains(turn_.groups, group_before_);
    light_->add(turn_, brief,
                {group_before_, follows_another ? cells_before_ : std::span<const Cell>()}, after);
  }
  group_before_ = turn_.groups.front();
  cells_before_.assign(turn_.last_cells().begin(), turn_.last_cells().end());
  turn_.groups.clear();
}

bool ScanRebuilder::starts_scan(const GroupSet& groups) const {
  if (!opening_group_) return false;
  // A grid that stays on from one turn into the next overlaps it; it has not come round again.
  if (std::all_of(groups.begin(), groups.end(),
                  [this](std::size_t group) { return light_->has_had_turn(group); }))
    return true;
  // A digit that rejoins ahead of the others opens the next scan, and does not extend this one.
  const std::size_t group = groups.front();
  const bool ahead = habits_.descending ? group > *opening_group_ : group < *opening_group_;
  return habits_.first_group && ahead && habits_.groups[group].has_digit &&
         light_->has_earlier_scan() && light_->is_complete();
}

void ScanRebuilder::close_scan(std::optional<Time> next_start) {
  if (!std::exchange(opening_group_, std::nullopt)) return;
  // A scan that was cut off says nothing of the grids it did not reach.
  if (!next_start && !light_->is_complete() && light_->has_earlier_scan()) {
    light_->start_over();
    return;
  }
  if (next_start) scan_.period = std::min<Time>(*next_start - span_.start, 10s);
  scan_.is_whole = next_start.has_value();
  scan_.duty = scan_duty();
  light_->close(span_, scan_);
  shown_ = true;
  if (handlers_.on_scan) handlers_.on_scan(scan_);
}

/// Over whole cycles of the blanking pin where there are any, so that its phase does not matter.
double ScanRebuilder::scan_duty() const {
  const auto& first = span_.first_mark;
  const auto& last = span_.last_mark;
  const auto& previous = span_.previous_mark;
  if (first && last && last->time - first->time > span_.length() / 3)
    return duty_between(*first, *last);
  if (last && previous && last->time - previous->time < persistence &&
      span_.end - last->time < scaled(last->time - previous->time, 1.2)) {
    return duty_between(*previous, *last);
  }
  return share_of(span_.lit, span_.length());
}

void ScanRebuilder::show_still(const OutputSpan& span, Time time) {
  scan_.time = time;
  scan_.duty = share_of(span.lit, span.length());
  scan_.period.reset();
  scan_.is_whole = false;
  cells_before_.clear();
  light_->show_still(span.cells, scan_);
  if (!shown_ && contains(scan_.picture, Cell::unseen) && !contains(scan_.picture, Cell::high))
    return;
  shown_ = true;
  if (handlers_.on_scan) handlers_.on_scan(scan_);
}

void ScanRebuilder::finish(bool torn) {
  if (!light_) start();
  close_turn(nullptr, !torn && turn_.lit > 0ns);
  close_scan(std::nullopt);
}

}  // namespace vfdproto
