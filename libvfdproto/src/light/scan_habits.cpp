#include "light/scan_habits.hpp"

#include <algorithm>
#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct GridVisit {
  GroupSet groups;
  Time length;
};

std::vector<GridVisit> stays_in(const std::vector<ScanGroup>& groups,
                                std::span<const OutputSpan> spans) {
  std::vector<GridVisit> stays;
  GroupSet selected;
  for (const OutputSpan& span : spans) {
    find_selected(groups, span.cells, selected);
    if (stays.empty() || stays.back().groups != selected) stays.push_back({selected, 0ns});
    stays.back().length += span.length();
  }
  std::erase_if(stays, [](const GridVisit& stay) { return stay.groups.empty(); });
  return stays;
}

/// The median by time spent, so that many short ghosts do not outvote the real visits.
Time usual_length(std::vector<GridVisit> stays) {
  // The last may be cut short, or be a display left as it stood.
  if (stays.size() > 1) stays.pop_back();
  std::erase_if(stays, [](const GridVisit& stay) { return stay.length >= longest_visit; });
  std::sort(stays.begin(), stays.end(),
            [](const GridVisit& a, const GridVisit& b) { return a.length < b.length; });
  if (stays.size() > 2) stays.pop_back();
  Time rest{0};
  for (const GridVisit& stay : stays) rest += stay.length / 2;
  for (const GridVisit& stay : stays) {
    if ((rest -= stay.length) <= 0ns) return stay.length;
  }
  return 0ns;
}

std::vector<GridVisit> real_stays(std::vector<GridVisit> stays) {
  const Time usual = usual_length(stays);
  std::erase_if(stays,
                [usual](const GridVisit& stay) { return stay.length < usual / ghost_ratio; });
  return stays;
}

struct Spread {
  std::size_t distinct = 0;
  bool one_at_a_time = true;
};

Spread spread_of(const std::vector<GridVisit>& stays) {
  std::set<std::size_t> seen;
  Spread spread;
  for (const GridVisit& stay : stays) {
    seen.insert(stay.groups.begin(), stay.groups.end());
    spread.one_at_a_time &= stay.groups.size() == 1;
  }
  spread.distinct = seen.size();
  return spread;
}

ScanAxis find_axis(const Panel& panel, std::span<const OutputSpan> spans) {
  const std::vector<ScanGroup> digit_groups = scan_groups(panel, ScanAxis::digits);
  const Spread digits = spread_of(real_stays(stays_in(digit_groups, spans)));
  const Spread lines =
      spread_of(real_stays(stays_in(scan_groups(panel, ScanAxis::segments), spans)));
  const bool scans_digits = digits.one_at_a_time && digits.distinct == digit_groups.size();
  return lines.one_at_a_time && lines.distinct >= 5 && !scans_digits ? ScanAxis::segments
                                                                     : ScanAxis::digits;
}

}  // namespace

void find_selected(const std::vector<ScanGroup>& groups, std::span<const Cell> cells,
                   GroupSet& selected) {
  selected.clear();
  for (std::size_t i = 0; i < groups.size(); ++i) {
    if (all_active(groups[i].select, cells) == Cell::high) selected.push_back(i);
  }
}

ScanHabits study_scan(const Panel& panel, std::span<const OutputSpan> spans) {
  ScanHabits habits{
      scan_groups(panel, panel.scan_axis ? *panel.scan_axis : find_axis(panel, spans))};
  const std::vector<GridVisit> stays = stays_in(habits.groups, spans);
  habits.usual_visit = usual_length(stays);

  GroupSet cycle;
  std::size_t visits = 0;
  bool closed = false;
  for (const GridVisit& stay : real_stays(stays)) {
    if (!habits.groups[stay.groups[0]].has_digit) continue;
    ++visits;
    closed = closed || contains(cycle, stay.groups[0]);
    if (!closed) cycle.push_back(stay.groups[0]);
  }
  // With less than two scans to go by, skipping ahead to the first digit could lose the only one.
  if (cycle.empty() || visits < 2 * cycle.size()) return habits;
  std::size_t rises = 0;
  for (std::size_t i = 0; i < cycle.size(); ++i)
    rises += cycle[(i + 1) % cycle.size()] > cycle[i] ? 1 : 0;
  habits.descending = rises == 1 && cycle.size() > 2;
  if (habits.descending) habits.first_group = *std::max_element(cycle.begin(), cycle.end());
  if (rises + 1 == cycle.size()) habits.first_group = *std::min_element(cycle.begin(), cycle.end());
  return habits;
}

}  // namespace vfdproto
