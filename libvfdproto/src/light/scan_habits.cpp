#include "light/scan_habits.hpp"

#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct Stay {
  GroupSet groups;
  Time length;
};
using Stays = std::vector<Stay>;

Stays stays_in(const std::vector<ScanGroup>& groups, std::span<const OutputSpan> spans) {
  Stays stays;
  GroupSet selected;
  for (const OutputSpan& span : spans) {
    find_selected(groups, span, selected);
    if (selected.empty()) continue;
    if (stays.empty() || stays.back().groups != selected) stays.push_back({selected, 0ns});
    stays.back().length += span.length();
  }
  return stays;
}

/// The median by time spent, so that many short ghosts do not outvote the real turns.
Time usual_length(std::vector<Time> lengths) {
  std::erase_if(lengths, [](Time length) { return length >= longest_turn; });
  std::sort(lengths.begin(), lengths.end());
  if (lengths.size() > 2) lengths.pop_back();
  Time rest{0};
  for (const Time length : lengths) rest += length / 2;
  for (const Time length : lengths) {
    if ((rest -= length) <= 0ns) return length;
  }
  return 0ns;
}

void measure_turns(const Stays& stays, ScanHabits& habits) {
  std::vector<Time> all;
  Time alone{0};
  Time together{0};
  // The last may be cut short, or be a display left as it stood.
  const auto whole = std::span(stays).first(stays.size() - (stays.size() > 1 ? 1 : 0));
  for (const Stay& stay : whole) {
    all.push_back(stay.length);
    (stay.groups.size() == 1 ? alone : together) += std::min(stay.length, longest_turn);
  }
  habits.usual_turn = usual_length(all);
  habits.one_at_a_time = alone >= 3 * together;

  std::vector<std::vector<Time>> own(habits.groups.size());
  for (const Stay& stay : whole) {
    if (habits.is_overlap(stay.groups, stay.length)) continue;
    for (const std::size_t group : stay.groups) own[group].push_back(stay.length);
  }
  for (const std::vector<Time>& lengths : own) habits.turns.push_back(usual_length(lengths));
}

struct Study {
  ScanHabits habits;
  Stays turns;  ///< Without the accidents of latching.

  [[nodiscard]] bool is_one_at_a_time() const {
    return std::all_of(turns.begin(), turns.end(),
                       [](const Stay& stay) { return stay.groups.size() == 1; });
  }
  [[nodiscard]] std::size_t group_count() const {
    std::set<std::size_t> seen;
    for (const Stay& stay : turns) seen.insert(stay.groups.begin(), stay.groups.end());
    return seen.size();
  }
};

Study study_axis(const Panel& panel, ScanAxis axis, std::span<const OutputSpan> spans) {
  Study study{{axis, scan_groups(panel, axis)}};
  study.turns = stays_in(study.habits.groups, spans);
  measure_turns(study.turns, study.habits);
  std::erase_if(study.turns, [&habits = study.habits](const Stay& stay) {
    return habits.is_overlap(stay.groups, stay.length) || habits.is_brief(stay.groups, stay.length);
  });
  return study;
}

Study study_likeliest_axis(const Panel& panel, std::span<const OutputSpan> spans) {
  if (panel.scan_axis) return study_axis(panel, *panel.scan_axis, spans);
  Study digits = study_axis(panel, ScanAxis::digits, spans);
  if (digits.is_one_at_a_time() && digits.group_count() == digits.habits.groups.size())
    return digits;
  Study lines = study_axis(panel, ScanAxis::segments, spans);
  return lines.is_one_at_a_time() && lines.group_count() >= 5 ? std::move(lines)
                                                              : std::move(digits);
}

void find_order(const Stays& turns, ScanHabits& habits) {
  GroupSet cycle;
  std::size_t count = 0;
  bool closed = false;
  for (const Stay& stay : turns) {
    if (!habits.groups[stay.groups[0]].has_digit) continue;
    ++count;
    closed = closed || contains(cycle, stay.groups[0]);
    if (!closed) cycle.push_back(stay.groups[0]);
  }
  // With less than two scans to go by, skipping ahead to the first digit could lose the only one.
  if (cycle.empty() || count < 2 * cycle.size()) return;
  std::size_t rises = 0;
  for (std::size_t i = 0; i < cycle.size(); ++i)
    rises += cycle[(i + 1) % cycle.size()] > cycle[i] ? 1 : 0;
  habits.descending = rises == 1 && cycle.size() > 2;
  if (habits.descending) habits.first_group = *std::max_element(cycle.begin(), cycle.end());
  if (rises + 1 == cycle.size()) habits.first_group = *std::min_element(cycle.begin(), cycle.end());
}

}  // namespace

bool ScanHabits::is_overlap(const GroupSet& selected, Time length) const {
  return one_at_a_time && selected.size() > 1 && length < usual_turn / 4;
}

bool ScanHabits::is_brief(const GroupSet& selected, Time length) const {
  return std::all_of(selected.begin(), selected.end(),
                     [&](std::size_t group) { return length < turns[group] / 4; });
}

void find_selected(const std::vector<ScanGroup>& groups, const OutputSpan& span,
                   GroupSet& selected) {
  selected.clear();
  for (std::size_t i = 0; i < groups.size() && !span.passing; ++i) {
    if (all_active(groups[i].select, span.cells) == Cell::high) selected.push_back(i);
  }
}

ScanHabits study_scan(const Panel& panel, std::span<const OutputSpan> spans) {
  Study study = study_likeliest_axis(panel, spans);
  study.habits.has_several = study.group_count() > 1;
  find_order(study.turns, study.habits);
  return std::move(study.habits);
}

}  // namespace vfdproto
