#include "learn/digits/dot_solver.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/strings.hpp"
#include "learn/assignment.hpp"
#include "learn/digits/shape_odds.hpp"
#include "learn/language.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t dots_across = 5;
constexpr std::size_t dots_down = 7;
constexpr std::size_t dot_count = dots_across * dots_down;

using Dots = std::uint64_t;
using Places = std::vector<std::size_t>;

/// How many dots it takes to make `dots` the character.
int distance_to(Dots dots, char32_t character) {
  int least = dot_count;
  for (const Shape& shape : plain_font("5x7").shapes_of(character))
    least = std::min(least, std::popcount(dots ^ shape.to_ullong()));
  return least;
}

Dots dots_of(const Places& row, const Places& columns, const Sighting& sighting) {
  Dots dots = 0;
  for (std::size_t dot = 0; dot < dot_count; ++dot)
    dots |= row[columns[dot]] != no_site && sighting.lit[row[columns[dot]]] ? Dots{1} << dot : 0;
  return dots;
}

/// The arrangement by grids, if its rows have room for the dots.
struct DotGrids {
  explicit DotGrids(const Sightings& own) : sightings(own) {
    if (own.columns < dot_count || own.rows() < 2) return;
    rows = matrix_arrangements(own).front().rows;
    for (std::size_t column = 0; column < own.columns; ++column) {
      if (rows.front()[column] != no_site) lines.push_back(column);
    }
    const auto is_used = [&](std::size_t column) {
      return std::any_of(rows.begin(), rows.end(),
                         [&](const Places& row) { return own.driven[row[column]]; });
    };
    if (lines.size() < dot_count || std::count_if(lines.begin(), lines.end(), is_used) < 20)
      lines.clear();
  }

  /// The column of each dot.
  [[nodiscard]] std::vector<Places> plain_orders() const {
    std::vector<Places> all;
    for (std::size_t first = 0; first + dot_count <= lines.size(); ++first) {
      for (unsigned way = 0; way < 8; ++way) {
        Places& columns = all.emplace_back();
        for (std::size_t dot = 0; dot < dot_count; ++dot) {
          const std::size_t x =
              (way & 1) != 0 ? dots_across - 1 - dot % dots_across : dot % dots_across;
          const std::size_t y =
              (way & 2) != 0 ? dots_down - 1 - dot / dots_across : dot / dots_across;
          columns.push_back(
              lines[first + ((way & 4) != 0 ? x * dots_down + y : y * dots_across + x)]);
        }
      }
    }
    return all;
  }

  [[nodiscard]] WiredPanel panel_of(const Places& digit_rows, const Places& columns) const {
    WiredPanel panel{&sightings, &plain_font("5x7")};
    for (const std::size_t row : digit_rows)
      panel.digits.push_back(panel.digit_at(rows[row], columns));
    return panel;
  }

  const Sightings& sightings;
  std::vector<Places> rows;
  Places lines;  ///< The columns that have a pin. Empty if these cannot be dots.
};

/// The mean distance of the shapes on show from the nearest letter or figure.
double mean_distance(const DotGrids& grids, const Places& columns) {
  std::set<Dots> shapes;
  for (const Sighting& picture : grids.sightings.pictures) {
    for (std::size_t row = 0; row < grids.rows.size() && shapes.size() < 40; ++row)
      shapes.insert(dots_of(grids.rows[row], columns, picture));
  }
  shapes.erase(0);
  double sum = 0;
  for (const Dots dots : shapes) {
    int least = dot_count;
    for (char32_t character = U'0'; character <= U'z'; ++character)
      least = std::min(least, distance_to(dots, character));
    sum += least;
  }
  return shapes.empty() ? dot_count : sum / static_cast<double>(shapes.size());
}

struct DotFit {
  Places rows;
  Places columns;
  double misses = 1e9;
};

template <class Cost>
Places rows_by(const DotGrids& grids, const ReadCells& cells, Cost cost, double& total) {
  Costs costs(cells.size(), std::vector<double>(grids.rows.size()));
  for (std::size_t digit = 0; digit < cells.size(); ++digit) {
    for (std::size_t row = 0; row < grids.rows.size(); ++row) {
      for (std::size_t i = 0; i < cells[digit].size(); ++i)
        costs[digit][row] +=
            cost(grids.rows[row], grids.sightings.at_times[i], cells[digit][i].character);
    }
  }
  Places rows = cheapest_assignment(costs);
  total = 0;
  for (std::size_t digit = 0; digit < cells.size(); ++digit) total += costs[digit][rows[digit]];
  return rows;
}

DotFit fit_rows(const DotGrids& grids, const ReadCells& cells, const Places& columns) {
  DotFit fit{.columns = columns};
  fit.rows = rows_by(
      grids, cells,
      [&](const Places& row, const Sighting& seen, char32_t character) {
        return distance_to(dots_of(row, columns, seen), character);
      },
      fit.misses);
  return fit;
}

/// For each dot, the line that is lit most nearly when the readings' characters have it.
Places fit_columns(const DotGrids& grids, const ReadCells& cells, const Places& rows) {
  Costs costs(dot_count, std::vector<double>(grids.lines.size()));
  for (std::size_t cell = 0; cell < cells.size() * cells[0].size(); ++cell) {
    const std::size_t digit = cell % cells.size();
    const std::vector<Shape>& shapes =
        plain_font("5x7").shapes_of(cells[digit][cell / cells.size()].character);
    for (std::size_t i = 0; i < dot_count * grids.lines.size(); ++i) {
      const bool lit = grids.sightings.at_times[cell / cells.size()]
                           .lit[grids.rows[rows[digit]][grids.lines[i / dot_count]]];
      for (const Shape& shape : shapes)
        costs[i % dot_count][i / dot_count] +=
            shape[i % dot_count] != lit ? 1 / static_cast<double>(shapes.size()) : 0;
    }
  }
  Places columns = cheapest_assignment(costs);
  for (std::size_t& column : columns) column = grids.lines[column];
  return columns;
}

DotFit fit_in_any_order(const DotGrids& grids, const ReadCells& cells) {
  const auto by_count = [&](const Places& row, const Sighting& seen, char32_t character) {
    const auto lit = std::count_if(grids.lines.begin(), grids.lines.end(),
                                   [&](std::size_t line) { return seen.lit[row[line]]; });
    return std::abs(lit - distance_to(0, character));
  };
  DotFit fit;
  fit.rows = rows_by(grids, cells, by_count, fit.misses);
  for (int turn = 0; turn < 4; ++turn)
    fit = fit_rows(grids, cells, fit_columns(grids, cells, fit.rows));
  return fit;
}

}  // namespace

std::optional<ShapeSolution> solve_dots_from_shapes(std::span<const Sightings> polarities) {
  std::optional<ShapeSolution> best;
  double least = 4;
  for (const Sightings& sightings : polarities) {
    const DotGrids grids(sightings);
    for (const Places& columns : grids.plain_orders()) {
      const double distance = mean_distance(grids, columns);
      if (distance >= least) continue;
      least = distance;
      Places rows(grids.rows.size());
      std::iota(rows.begin(), rows.end(), 0);
      best = {grids.panel_of(rows, columns)};
    }
  }
  if (!best) return std::nullopt;
  const Names texts = best->panel.texts();
  const std::size_t plain = distinct_letters_and_figures(texts);
  best->odds = static_cast<double>(plain) * (12 - 2 * least);
  best->reads = plain >= 4;
  if (plain < 6 || contains(join(texts, ""), '?'))
    best->panel.doubts.emplace_back("some shapes are in no font of ours, and may be misread");
  return best;
}

std::optional<WiredPanel> solve_dots_from_readings(std::span<const Sightings> polarities,
                                                   const ReadCells& cells) {
  const auto cell_count = static_cast<double>(cells.size() * cells[0].size());
  std::optional<WiredPanel> best;
  double least = 6 * cell_count;
  for (const Sightings& sightings : polarities) {
    const DotGrids grids(sightings);
    if (grids.lines.empty() || grids.rows.size() < cells.size()) continue;
    for (const Places& columns : grids.plain_orders()) {
      const DotFit fit = fit_rows(grids, cells, columns);
      if (fit.misses >= least) continue;
      least = fit.misses;
      best = grids.panel_of(fit.rows, fit.columns);
    }
    // With 35 lines to choose from, any order can mend a dot or two of each character.
    if (const DotFit fit = fit_in_any_order(grids, cells); fit.misses + 2 * cell_count < least) {
      least = fit.misses + 2 * cell_count;
      best = grids.panel_of(fit.rows, fit.columns);
      best->doubts.emplace_back(
          "the dots are wired in no plain order, and those that the readings light alike may be "
          "swapped; more readings would settle it");
    }
  }
  return best;
}

}  // namespace vfdproto
