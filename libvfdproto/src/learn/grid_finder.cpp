#include "learn/grid_finder.hpp"

#include <algorithm>
#include <map>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

using States = std::vector<const GridFinder::State*>;

/// An output that comes on in a steady rhythm.
struct PeriodicOutput {
  ActiveOutput term;
  Time period;
  std::vector<bool> active;  ///< In each state.
  std::size_t active_count = 0;
};

/// Drops the states that are `ratio` times briefer than the long ones.
States lasting_states(const std::vector<GridFinder::State>& all, int ratio) {
  std::vector<Time> lengths;
  for (std::size_t i = 0; i + 1 < all.size(); ++i) lengths.push_back(all[i + 1].time - all[i].time);
  std::vector<Time> sorted = lengths;
  std::sort(sorted.begin(), sorted.end());
  States states;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    if (lengths[i] >= sorted[sorted.size() * 9 / 10] / ratio &&
        !contains(all[i].cells, Cell::unseen))
      states.push_back(&all[i]);
  }
  return states;
}

std::optional<PeriodicOutput> beat_of(const States& states, ActiveOutput term) {
  PeriodicOutput beat{term};
  std::vector<Time> intervals;
  std::optional<Time> last;
  for (const GridFinder::State* state : states) {
    const bool active = state->cells[term.cell] == term.active;
    if (active && !beat.active.empty() && !beat.active.back()) {
      if (last) intervals.push_back(state->time - *last);
      last = state->time;
    }
    beat.active.push_back(active);
    beat.active_count += active ? 1 : 0;
  }
  if (intervals.size() < 2) return std::nullopt;
  std::sort(intervals.begin(), intervals.end());
  beat.period = intervals[intervals.size() / 2];
  const auto steady = std::count_if(intervals.begin(), intervals.end(), [&](Time each) {
    return std::chrono::abs(each - beat.period) < beat.period / 5;
  });
  const Time span = states.back()->time - states.front()->time;
  const bool throughout =
      share_of((steady + 2) * beat.period, span) > 0.9 && 10 * steady >= 9 * std::ssize(intervals);
  return beat.period <= 60ms && throughout ? std::optional(beat) : std::nullopt;
}

bool overlap(const PeriodicOutput& a, const PeriodicOutput& b) {
  for (std::size_t i = 0; i < a.active.size(); ++i) {
    if (a.active[i] && b.active[i]) return true;
  }
  return false;
}

/// The beats of one polarity that never overlap, briefest first.
ScannedGrids choose_grids(std::vector<PeriodicOutput> beats) {
  const auto distance = [&](const PeriodicOutput& beat) {
    std::size_t sum = 0;
    for (const PeriodicOutput& other : beats)
      sum += overlap(beat, other) ? 0
                                  : std::max(beat.term.cell, other.term.cell) -
                                        std::min(beat.term.cell, other.term.cell);
    return sum;
  };
  // Of two outputs with one rhythm, the grid is likelier the one beside the other grids.
  std::vector<std::tuple<std::size_t, std::size_t, const PeriodicOutput*>> ranked;
  ranked.reserve(beats.size());
  for (const PeriodicOutput& beat : beats)
    ranked.emplace_back(beat.active_count, distance(beat), &beat);
  std::sort(ranked.begin(), ranked.end());
  std::vector<const PeriodicOutput*> chosen;
  ScannedGrids result;
  for (const auto& [count, spread, candidate] : ranked) {
    const PeriodicOutput* beat = candidate;
    const auto rival =
        std::find_if(chosen.begin(), chosen.end(),
                     [beat](const PeriodicOutput* other) { return overlap(*beat, *other); });
    if (rival == chosen.end()) {
      chosen.push_back(beat);
    } else if ((*rival)->active == beat->active) {
      result.twins.emplace_back((*rival)->term.cell, beat->term.cell);
    }
  }
  std::sort(chosen.begin(), chosen.end(),
            [](const PeriodicOutput* a, const PeriodicOutput* b) { return a->active > b->active; });
  for (const PeriodicOutput* beat : chosen) result.grids.push_back(beat->term);
  return result;
}

ScannedGrids grids_in(const States& states) {
  ScannedGrids best;
  for (const Cell active : {Cell::high, Cell::low}) {
    std::vector<PeriodicOutput> beats;
    for (std::size_t cell = 0; !states.empty() && cell < states[0]->cells.size(); ++cell) {
      if (auto beat = beat_of(states, {cell, active})) beats.push_back(std::move(*beat));
    }
    // A segment that is lit on every other grid beats faster than the scan.
    Time period{0};
    for (const PeriodicOutput& beat : beats) period = std::max(period, beat.period);
    std::erase_if(
        beats, [period](const PeriodicOutput& beat) { return beat.period < scaled(period, 0.8); });
    ScannedGrids found = choose_grids(std::move(beats));
    if (found.grids.size() > std::max<std::size_t>(best.grids.size(), 1)) best = std::move(found);
  }
  return best;
}

/// A host that dims in software leaves each grid selected with the same blank word.
std::vector<Cell> find_blank_word(const std::vector<GridFinder::State>& states,
                                  const ActiveOutputs& grids) {
  std::map<std::vector<Cell>, std::size_t> counts;
  std::size_t turns = 0;
  std::size_t words = 0;
  const ActiveOutput* last_grid = nullptr;
  for (const GridFinder::State& state : states) {
    const auto grid = std::find_if(grids.begin(), grids.end(), [&](const ActiveOutput& term) {
      return state.cells[term.cell] == term.active;
    });
    if (grid == grids.end()) continue;
    turns += std::exchange(last_grid, &*grid) != &*grid ? 1 : 0;
    ++words;
    std::vector<Cell> lines = state.cells;
    for (const ActiveOutput& term : grids) lines[term.cell] = Cell::low;
    ++counts[lines];
  }
  const auto commonest =
      std::max_element(counts.begin(), counts.end(),
                       [](const auto& a, const auto& b) { return a.second < b.second; });
  const bool in_most_turns = commonest != counts.end() && 4 * commonest->second > 3 * turns;
  return in_most_turns && 2 * words > 3 * turns ? commonest->first : std::vector<Cell>();
}

}  // namespace

void GridFinder::add(Time time, std::span<const Cell> cells) {
  constexpr std::size_t most_cells = 8'000'000;
  if (states_.size() < 100'000 && states_.size() * cells.size() < most_cells)
    states_.push_back({time, {cells.begin(), cells.end()}});
}

ScannedGrids GridFinder::find() const {
  // A brief state may stand between two latches, or be a digit with a short turn.
  ScannedGrids best = grids_in(lasting_states(states_, 20));
  if (ScannedGrids with_brief = grids_in(lasting_states(states_, 2000));
      with_brief.grids.size() > best.grids.size())
    best = std::move(with_brief);
  best.blank_word = find_blank_word(states_, best.grids);
  return best;
}

}  // namespace vfdproto
