#include "light/scan_light.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {

ScanLight::ScanLight(const Panel& panel, ScanHabits& habits)
    : panel_(panel),
      habits_(habits),
      groups_(habits.groups.size()),
      group_of_(panel.lamps.size(), groups_.size()) {
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    for (const std::size_t lamp : habits.groups[i].lamps) group_of_[lamp] = i;
  }
  for (std::size_t lamp = 0; lamp < panel.lamps.size(); ++lamp) {
    if (group_of_[lamp] == groups_.size()) static_lamps_.push_back(lamp);
  }
}

void ScanLight::add_ghost(GhostCause cause, std::size_t group, std::size_t source, Time light) {
  if (light == 0ns) return;
  const auto same = std::find_if(ghosts_.begin(), ghosts_.end(), [&](const GhostLight& each) {
    return each.cause == cause && each.group == group;
  });
  if (same != ghosts_.end()) {
    same->light += light;
  } else {
    ghosts_.push_back({cause, group, source, light});
  }
}

void ScanLight::add(Turn& turn, bool brief, const Neighbour& before, const Neighbour& after) {
  for (const std::size_t index : turn.groups) {
    GroupLight& group = groups_[index];
    turn.measure(panel_, habits_.groups[index], before.cells, after.cells, scratch_);
    add_ghost(GhostCause::select_first, index, before.group, scratch_.held_over);
    add_ghost(GhostCause::lines_first, index, after.group, scratch_.early);

    if (group.has_light && scratch_.pattern == group.light.pattern) {
      group.light.shown += scratch_.shown;
      group.light.lit += scratch_.lit;
    } else {
      const bool outshines =
          !group.has_light || (brief == !group.has_turn ? scratch_.lit > group.light.lit : !brief);
      if (outshines) std::swap(group.light, scratch_);
      if (group.has_light && adds_light(scratch_.pattern, group.light.pattern))
        add_ghost(GhostCause::stray_select, index, before.group, scratch_.lit);
    }
    group.lit_only_while_shifting = turn.lit_only_while_shifting && !group.has_light;
    group.has_light = true;
    group.has_turn |= !brief;
    group.longest = std::max(group.longest, turn.selected);
    group.next_group = after.group;
    if (turn.lit > 0ns) group.last_lit = turn.whole.end;
    if (habits_.turns[index] == 0ns) habits_.turns[index] = turn.selected;
  }
  if (brief) return;
  if (!static_lamps_.empty())
    last_cells_.assign(turn.last_cells().begin(), turn.last_cells().end());
  fewest_pin_changes_ = std::min(fewest_pin_changes_, turn.whole.pin_changes);
  most_pin_changes_ = std::max(most_pin_changes_, turn.whole.pin_changes);
}

bool ScanLight::is_complete() const {
  return std::all_of(groups_.begin(), groups_.end(), [this](const GroupLight& group) {
    return group.has_turn || (has_earlier_ && !group.had_turn);
  });
}

/// If every digit is lit only then, that is how the host dims.
void ScanLight::drop_light_while_shifting() {
  const auto is_lit_in_turn = [](const GroupLight& group) {
    return group.has_light && group.light.lit > 0ns && !group.lit_only_while_shifting;
  };
  if (std::none_of(groups_.begin(), groups_.end(), is_lit_in_turn)) return;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    GroupLight& group = groups_[i];
    if (!group.has_light || !group.lit_only_while_shifting) continue;
    if (contains(group.light.pattern, Cell::high))
      add_ghost(GhostCause::while_shifting, i, group.next_group, group.light.lit);
    group.light.lit = 0ns;
    group.was_left_dark = true;
  }
}

/// The group had its turn behind the blanking pin, while others were lit. Slow PWM can swallow a
/// turn, and so can a display that goes off in mid-scan; the eye holds the digit across those.
void ScanLight::show_unlit(std::size_t index, const OutputSpan& span, Scan& scan) {
  GroupLight& group = groups_[index];
  const std::vector<std::size_t>& lamps = habits_.groups[index].lamps;
  bool unchanged = true;
  for (std::size_t i = 0; i < lamps.size(); ++i)
    unchanged &= scan.picture[lamps[i]] == group.light.pattern[i];
  const bool first_time = !std::exchange(group.was_left_dark, true);
  const bool held =
      span.pin_runs_free ? span.end - group.last_lit < persistence : first_time && unchanged;
  for (std::size_t i = 0; i < lamps.size(); ++i) {
    if (!held || group.light.pattern[i] != Cell::high) scan.picture[lamps[i]] = Cell::low;
  }
}

void ScanLight::close(const OutputSpan& span, Scan& scan) {
  drop_light_while_shifting();
  const bool any_lit = std::any_of(groups_.begin(), groups_.end(), [](const GroupLight& group) {
    return group.has_light && group.light.lit > 0ns;
  });
  const bool cut = !scan.is_whole && !is_complete();
  // PWM that is slow beside the turns favours now one digit and now another, and evens out.
  const bool evens_out = span.pin_runs_free && fewest_pin_changes_ < 8 &&
                         (fewest_pin_changes_ != most_pin_changes_ || most_pin_changes_ < 2);
  const Time period = std::max(scan.period.value_or(span.length()), 1ns);

  scan.picture.resize(panel_.lamps.size(), Cell::low);
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    GroupLight& group = groups_[index];
    const std::vector<std::size_t>& lamps = habits_.groups[index].lamps;
    const bool unlit = group.has_light && any_lit && group.light.lit == 0ns;
    if (unlit) {
      show_unlit(index, span, scan);
    } else {
      for (std::size_t i = 0; i < lamps.size(); ++i)
        scan.picture[lamps[i]] =
            group.has_light ? group.light.pattern[i] : (cut ? Cell::unseen : Cell::low);
      group.was_left_dark = false;
    }
    if (group.has_light && (evens_out || !unlit)) {
      const double level = evens_out ? scan.duty * share_of(group.light.shown, period)
                                     : share_of(group.light.lit, period);
      // The last turn of a last scan may have been cut short.
      group.level = scan.is_whole || !any_lit ? level : std::max(level, group.level);
    }
    // One long turn, as while the host was busy, moves a habit only a little.
    if (group.has_light && scan.is_whole)
      habits_.turns[index] = std::min(group.longest, 2 * habits_.turns[index]);
    group.had_turn = group.has_turn;
  }
  for (const std::size_t lamp : static_lamps_)
    scan.picture[lamp] = all_active(panel_.lamps[lamp].lines, last_cells_);

  set_digit_levels(scan);
  scan.ghosts.clear();
  for (const GhostLight& ghost : ghosts_)
    scan.ghosts.push_back({ghost.cause, habits_.groups[ghost.group].lamps.front(),
                           habits_.groups[ghost.source].lamps.front(),
                           share_of(ghost.light, period)});
  habits_.has_several = std::count_if(groups_.begin(), groups_.end(),
                                      [](const GroupLight& group) { return group.has_turn; }) > 1;
  has_earlier_ = true;
  start_over();
}

void ScanLight::set_digit_levels(Scan& scan) const {
  scan.levels.assign(panel_.digits.size(), 0);
  for (std::size_t i = 0; i < panel_.digits.size(); ++i) {
    for (const std::size_t lamp : panel_.digits[i].lamps) {
      if (lamp == Digit::unwired || scan.picture[lamp] != Cell::high) continue;
      const bool scanned = group_of_[lamp] < groups_.size();
      scan.levels[i] =
          std::max(scan.levels[i], scanned ? groups_[group_of_[lamp]].level
                                           : (panel_.lamps[lamp].ignores_blanking ? 1 : scan.duty));
      if (scanned && habits_.axis == ScanAxis::digits) break;
    }
  }
}

void ScanLight::start_over() {
  for (GroupLight& group : groups_) {
    group.has_turn = group.has_light = false;
    group.longest = 0ns;
  }
  ghosts_.clear();
  fewest_pin_changes_ = SIZE_MAX;
  most_pin_changes_ = 0;
}

void ScanLight::show_still(std::span<const Cell> cells, Scan& scan) {
  panel_.light(cells, scan.picture);
  scan.ghosts.clear();
  for (GroupLight& group : groups_) group.level = scan.duty;
  set_digit_levels(scan);
  for (GroupLight& group : groups_) group.level = 0;
  has_earlier_ = false;
}

}  // namespace vfdproto
