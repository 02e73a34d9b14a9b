#include "learn/digits/grid_finder.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <cmath>
#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

using States = std::span<const GridFinder::State>;

constexpr Time slowest_scan = 60ms;
constexpr double largest_share = 0.62;

/// An output that comes on again and again.
struct PossibleGrid {
  ActiveOutput term;
  std::vector<std::size_t> onsets;  ///< The states in which it came on.
  Time active{0};
  Time period{0};
  double worth = 0;  ///< Near 1 if it keeps coming throughout the capture.
};
using Choice = std::vector<std::size_t>;

/// A stall would outweigh all the scanning around it.
Time weight_of(const GridFinder::State& state) { return std::min<Time>(state.length, 10ms); }

std::optional<PossibleGrid> candidate_of(States states, ActiveOutput term, Time total) {
  PossibleGrid candidate{term};
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (states[i].cells[term.cell] != term.active) continue;
    candidate.active += weight_of(states[i]);
    if (i == 0 || states[i - 1].cells[term.cell] != term.active) candidate.onsets.push_back(i);
  }
  if (candidate.onsets.size() < 3 || share_of(candidate.active, total) > largest_share)
    return std::nullopt;
  std::vector<Time> intervals;
  for (std::size_t i = 1; i < candidate.onsets.size(); ++i)
    intervals.push_back(states[candidate.onsets[i]].time - states[candidate.onsets[i - 1]].time);
  std::sort(intervals.begin(), intervals.end());
  candidate.period = intervals[intervals.size() * 3 / 4];
  Time present = candidate.period;
  for (const Time interval : intervals) present += std::min(interval, candidate.period * 2);
  const double presence =
      std::min(share_of(present, states.back().time - states.front().time), 0.9) / 0.9;
  candidate.worth = presence * presence + 0.02;
  return candidate.period <= slowest_scan ? std::optional(candidate) : std::nullopt;
}

/// Finds the worthiest candidates of which no two are on together for more than a moment.
class GridChooser {
 public:
  GridChooser(States states, std::vector<PossibleGrid> candidates)
      : candidates_(std::move(candidates)),
        together_(candidates_.size(), std::vector<Time>(candidates_.size())) {
    std::map<Choice, Time> sets;
    Choice active;
    for (const GridFinder::State& state : states) {
      active.clear();
      for (std::size_t i = 0; i < candidates_.size(); ++i) {
        if (state.cells[candidates_[i].term.cell] == candidates_[i].term.active)
          active.push_back(i);
      }
      sets[active] += weight_of(state);
    }
    for (const auto& [set, length] : sets) {
      for (const std::size_t a : set) {
        for (const std::size_t b : set) together_[a][b] += length;
      }
    }
    Choice all(candidates_.size());
    std::iota(all.begin(), all.end(), 0);
    extend(all, 0);
  }

  [[nodiscard]] double worth() const { return best_worth_; }

  /// Empty unless the choice behaves as a scan.
  [[nodiscard]] ScannedGrids result(States states, Time total) {
    std::sort(best_.begin(), best_.end(), [&](std::size_t a, std::size_t b) {
      return candidates_[a].term.cell < candidates_[b].term.cell;
    });
    ScannedGrids found;
    Time active{0};
    for (const std::size_t chosen : best_) {
      const PossibleGrid& grid = candidates_[chosen];
      found.grids.push_back(grid.term);
      found.period = std::max(found.period, grid.period);
      active += grid.active;
      for (std::size_t other = 0; other < candidates_.size(); ++other) {
        if (other != chosen && candidates_[other].active == grid.active &&
            together_[chosen][other] == grid.active)
          found.twins.emplace_back(grid.term.cell, candidates_[other].term.cell);
      }
    }

    if (best_.size() < 2 || share_of(active, total) < 0.05 || !is_cycle(states, found.scan_order))
      return {};
    return found;
  }

 private:
  [[nodiscard]] bool are_apart(std::size_t a, std::size_t b) const {
    // An active-low line is high in every gap between grids, and so comes round faster than they
    // do.
    const auto [shorter, longer] = std::minmax(candidates_[a].period, candidates_[b].period);
    return longer < scaled(shorter, 1.7) &&
           together_[a][b] * 8 < std::min(candidates_[a].active, candidates_[b].active);
  }

  /// Of two outputs with one rhythm, the grid is likelier the one beside the other grids.
  [[nodiscard]] double spread() const {
    double sum = 0;
    for (const std::size_t a : chosen_) {
      for (const std::size_t b : chosen_)
        sum += std::log1p(std::abs(static_cast<double>(candidates_[a].term.cell) -
                                   static_cast<double>(candidates_[b].term.cell)));
    }
    return 0.01 * sum /
           static_cast<double>(std::max<std::size_t>(chosen_.size() * chosen_.size(), 1));
  }

  void extend(const Choice& open, double worth) {
    if (const double net = worth - spread(); net > best_worth_) {
      best_worth_ = net;
      best_ = chosen_;
    }
    double within_reach = 0;
    for (const std::size_t each : open) within_reach += candidates_[each].worth;
    for (auto next = open.begin();
         next != open.end() && budget_ > 0 && worth + within_reach > best_worth_;
         ++next, --budget_) {
      Choice rest;
      std::copy_if(next + 1, open.end(), std::back_inserter(rest),
                   [&](std::size_t other) { return are_apart(*next, other); });
      chosen_.push_back(*next);
      extend(rest, worth + candidates_[*next].worth);
      chosen_.pop_back();
      within_reach -= candidates_[*next].worth;
    }
  }

  /// In a scan the grids follow one another in one order, and mostly show what they showed last.
  bool is_cycle(States states, std::vector<std::size_t>& order) const {
    std::map<std::size_t, std::size_t> grid_at;
    std::size_t repeats = 0;
    for (std::size_t grid = 0; grid < best_.size(); ++grid) {
      const std::vector<std::size_t>& onsets = candidates_[best_[grid]].onsets;
      for (std::size_t i = 0; i < onsets.size(); ++i) {
        grid_at[onsets[i]] = grid;
        repeats += i > 0 && states[onsets[i]].cells == states[onsets[i - 1]].cells ? 1 : 0;
      }
    }
    std::vector<std::vector<std::size_t>> follows(best_.size(),
                                                  std::vector<std::size_t>(best_.size()));
    std::size_t steps = 0;
    for (auto turn = grid_at.begin(), next = std::next(turn); next != grid_at.end();
         turn = next++) {
      if (turn->second == next->second) continue;
      ++follows[turn->second][next->second];
      ++steps;
    }
    std::size_t usual_steps = 0;
    for (const auto& counts : follows)
      usual_steps += *std::max_element(counts.begin(), counts.end());
    order = {grid_at.begin()->second};
    while (order.size() < best_.size()) {
      std::vector<std::size_t> counts = follows[order.back()];
      for (std::size_t grid = 0; grid < counts.size(); ++grid)
        counts[grid] = contains(order, grid) ? 0 : counts[grid] + 1;
      order.push_back(static_cast<std::size_t>(std::max_element(counts.begin(), counts.end()) -
                                               counts.begin()));
    }
    return 10 * usual_steps >= 7 * steps &&
           (2 * repeats >= grid_at.size() || (best_.size() > 3 && usual_steps == steps));
  }

  std::vector<PossibleGrid> candidates_;
  std::vector<std::vector<Time>> together_;
  Choice chosen_;
  Choice best_;
  double best_worth_ = 0;
  std::int64_t budget_ = 20'000;
};

}  // namespace

void GridFinder::add(Time time, std::span<const Cell> cells) {
  constexpr std::size_t most_cells = 4'000'000;
  if (states_.size() == 40'000 || states_.size() * cells.size() >= most_cells ||
      contains(cells, Cell::unseen))
    return;
  if (!states_.empty()) states_.back().length = time - states_.back().time;
  states_.push_back({time, Time(0), {cells.begin(), cells.end()}});
}

ScannedGrids GridFinder::find(std::size_t first, std::size_t end) const {
  Time total{0};
  for (const State& state : states_) total += weight_of(state);
  ScannedGrids best;
  double best_worth = 0;
  for (const Cell active : {Cell::high, Cell::low}) {
    std::vector<PossibleGrid> candidates;
    for (std::size_t cell = first; cell < end && total > Time(0); ++cell) {
      if (auto candidate = candidate_of(states_, {cell, active}, total))
        candidates.push_back(std::move(*candidate));
    }
    std::stable_sort(
        candidates.begin(), candidates.end(),
        [](const PossibleGrid& a, const PossibleGrid& b) { return a.active < b.active; });
    GridChooser chooser(states_, std::move(candidates));
    if (chooser.worth() <= best_worth) continue;
    if (ScannedGrids found = chooser.result(states_, total); !found.grids.empty()) {
      best = std::move(found);
      best_worth = chooser.worth();
    }
  }
  return best;
}

std::vector<bool> GridFinder::driven_under(const ActiveOutput& grid, Cell level,
                                           double least_share) const {
  Time longest{0};
  for (const State& state : states_)
    longest = std::max(longest, state.cells[grid.cell] == grid.active ? weight_of(state) : Time(0));
  std::vector<bool> driven(states_.front().cells.size());
  for (const State& state : states_) {
    if (state.cells[grid.cell] != grid.active || state.length < scaled(longest, least_share))
      continue;
    for (std::size_t cell = 0; cell < driven.size(); ++cell)
      driven[cell] = driven[cell] || state.cells[cell] == level;
  }
  return driven;
}

}  // namespace vfdproto
