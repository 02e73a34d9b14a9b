#include "learn/digits/marks.hpp"

#include <algorithm>

#include <unordered_map>
#include "base/strings.hpp"

namespace vfdproto {
namespace {

using Sites = std::vector<std::size_t>;

bool is_free(const WiredPanel& panel, std::size_t site) {
  return site != no_site && !panel.sightings->sites[site].line.empty() && !panel.uses(site);
}

/// A lamp can name several lines, but only one grid.
bool can_join(const WiredPanel& panel, std::size_t site, std::size_t other) {
  return panel.sightings->sites[site].grid == panel.sightings->sites[other].grid;
}

std::size_t first_site(const WiredDigit& digit) {
  return std::find_if(digit.segments.begin(), digit.segments.end(),
                      [](const Sites& sites) { return !sites.empty(); })
      ->front();
}

/// A colon's two dots may have an output each.
void take_second_dot(WiredPanel& panel, Sites& colon) {
  for (std::size_t site = 0; site < panel.sightings->sites.size(); ++site) {
    if (!is_free(panel, site) || !panel.sightings->changes(site) ||
        !panel.sightings->always_agree(site, colon.front()))
      continue;
    if (can_join(panel, site, colon.front())) colon.push_back(site);
    return;
  }
}

/// One column of the digits' rows, over all the pictures.
struct ColumnHabits {
  ColumnHabits(const WiredPanel& panel, std::size_t column)
      : mirrors(panel.type().strokes(), true) {
    std::unordered_map<Shape, std::array<bool, 2>> by_shape;
    for (std::size_t number = 0; number < panel.digits.size(); ++number) {
      const WiredDigit& digit = panel.digits[number];
      const std::size_t site = digit.row[column];
      is_spare &= site == no_site || !panel.uses(site);
      if (site == no_site) continue;
      if (panel.sightings->driven[site]) driven_digits.push_back(number);
      changes |= panel.sightings->changes(site);
      for (const Sighting& picture : panel.sightings->pictures) {
        const Shape shape = panel.shape(digit, picture);
        by_shape[shape].at(picture.lit[site] ? 1 : 0) = true;
        for (std::size_t stroke = 0; stroke < mirrors.size(); ++stroke)
          mirrors[stroke] = mirrors[stroke] && shape[stroke] == picture.lit[site];
      }
    }
    const auto lit_shapes = std::count_if(by_shape.begin(), by_shape.end(),
                                          [](const auto& each) { return each.second[1]; });
    follows_shapes =
        lit_shapes >= 3 && std::none_of(by_shape.begin(), by_shape.end(), [](const auto& each) {
          return each.second[0] && each.second[1];
        });
  }

  bool is_spare = true;
  bool changes = false;
  bool follows_shapes = false;
  std::vector<bool> mirrors;  ///< For each stroke: it is lit just when that is.
  std::vector<std::size_t> driven_digits;
};

void absorb(WiredPanel& panel, std::size_t column, const ColumnHabits& habits) {
  const auto twin = std::find(habits.mirrors.begin(), habits.mirrors.end(), true);
  for (WiredDigit& digit : panel.digits) {
    const std::size_t site = digit.row[column];
    if (site == no_site) continue;
    Sites* stroke = twin == habits.mirrors.end()
                        ? nullptr
                        : &digit.segments[static_cast<std::size_t>(twin - habits.mirrors.begin())];
    if (stroke != nullptr && !stroke->empty() && can_join(panel, site, stroke->front())) {
      stroke->push_back(site);
    } else {
      panel.parts_of_shapes.insert(site);
    }
  }
}

void wire_points(WiredPanel& panel, std::size_t column) {
  for (WiredDigit& digit : panel.digits) {
    Sites& point = digit.segments[panel.type().point()];
    if (point.empty() && is_free(panel, digit.row[column])) point = {digit.row[column]};
  }
}

bool has_any(const WiredPanel& panel, std::size_t segment) {
  return std::any_of(panel.digits.begin(), panel.digits.end(), [segment](const WiredDigit& digit) {
    return !digit.segments[segment].empty();
  });
}

/// No number has two points, so on four digits a pair that only ever lights together is a colon.
bool wire_colon_of_pair(WiredPanel& panel, std::size_t column, const ColumnHabits& habits) {
  if (panel.digits.size() != 4 || habits.driven_digits.size() != 2 ||
      has_any(panel, panel.type().colon()))
    return false;
  const auto is_lit_with_digit = [&](std::size_t number, std::size_t other) {
    const WiredDigit& digit = panel.digits[number];
    return std::all_of(panel.sightings->pictures.begin(), panel.sightings->pictures.end(),
                       [&](const Sighting& picture) {
                         return !picture.lit[panel.digits[other].row[column]] ||
                                picture.lit[digit.row[column]] ||
                                panel.shape(digit, picture).none();
                       });
  };
  const std::size_t first = habits.driven_digits[0];
  const std::size_t second = habits.driven_digits[1];
  if (!is_lit_with_digit(first, second) || !is_lit_with_digit(second, first)) return false;
  // The first digit may be blanked as a leading zero, and its dot with it.
  panel.digits[1].segments[panel.type().colon()] = {panel.digits[second].row[column]};
  panel.parts_of_shapes.insert(panel.digits[first].row[column]);
  return true;
}

/// A grid between two digits that has one lamp and no more.
void wire_colon_between(WiredPanel& panel) {
  const Sightings& sightings = *panel.sightings;
  for (std::size_t i = 1;
       i < panel.digits.size() && sightings.rows() > 1 && !sightings.has_free_layout; ++i) {
    const auto [before, after] = std::minmax({first_site(panel.digits[i - 1]) / sightings.columns,
                                              first_site(panel.digits[i]) / sightings.columns});
    Sites lamps;
    for (std::size_t site = (before + 1) * sightings.columns;
         after == before + 2 && site < after * sightings.columns; ++site) {
      if (sightings.driven[site]) lamps.push_back(site);
    }
    Sites& colon = panel.digits[i - 1].segments[panel.type().colon()];
    if (lamps.size() == 1 && colon.empty() && is_free(panel, lamps[0])) colon = lamps;
  }
}

}  // namespace

std::optional<std::size_t> wire_read_marks(WiredPanel& panel, const ReadCells& cells) {
  const Sightings& sightings = *panel.sightings;
  for (std::size_t place = 0; place < 2 * panel.digits.size(); ++place) {
    const bool is_point = place >= panel.digits.size();
    const std::size_t number = place % panel.digits.size();
    WiredDigit& digit = panel.digits[number];
    const auto has_mark = [&](const TextCell& cell) { return is_point ? cell.point : cell.colon; };
    const auto marked = std::find_if(cells[number].begin(), cells[number].end(), has_mark);
    if (marked == cells[number].end()) continue;
    Sites fitting;
    for (std::size_t site = 0; site < sightings.sites.size(); ++site) {
      const auto agrees = [&](const TextCell& cell, const Sighting& sighting) {
        return has_mark(cell) == sighting.lit[site];
      };
      if (std::equal(cells[number].begin(), cells[number].end(), sightings.at_times.begin(),
                     agrees) &&
          is_free(panel, site))
        fitting.push_back(site);
    }
    if (fitting.empty()) return static_cast<std::size_t>(marked - cells[number].begin());
    const auto remoteness = [&, own = first_site(digit)](std::size_t site) {
      return std::pair(!contains(digit.row, site), std::max(site, own) - std::min(site, own));
    };
    std::sort(fitting.begin(), fitting.end(),
              [&](std::size_t a, std::size_t b) { return remoteness(a) < remoteness(b); });
    if (fitting.size() > 1 && remoteness(fitting[0]).first == remoteness(fitting[1]).first &&
        !sightings.always_agree(fitting[0], fitting[1]))
      panel.doubts.push_back(
          formatted("several lamps could be the {} of digit {}; a reading with only that one lit "
                    "would settle it",
                    is_point ? "point" : "colon", number + 1));
    Sites& mark =
        digit.segments[is_point ? panel.type().point() : panel.type().colon()] = {fitting[0]};
    if (!is_point) take_second_dot(panel, mark);
  }
  return std::nullopt;
}

void wire_other_sites(WiredPanel& panel) {
  const std::size_t width = panel.digits.front().row.size();
  std::vector<std::size_t> loose_columns;
  for (std::size_t column = 0; column < width; ++column) {
    const ColumnHabits habits(panel, column);
    const auto has_point_here = [&](const WiredDigit& digit) {
      return contains(digit.segments[panel.type().point()], digit.row[column]);
    };
    if (std::any_of(panel.digits.begin(), panel.digits.end(), has_point_here))
      wire_points(panel, column);
    if (!habits.is_spare || habits.driven_digits.empty()) continue;
    if (habits.follows_shapes) {
      absorb(panel, column, habits);
    } else if ((habits.changes || panel.sightings->host_scans()) &&
               !wire_colon_of_pair(panel, column, habits)) {
      loose_columns.push_back(column);
    }
  }
  // With readings, a lamp that was lit in one and not typed as a point is none.
  const auto was_passed_over = [&](std::size_t column) {
    return std::any_of(panel.digits.begin(), panel.digits.end(), [&](const WiredDigit& digit) {
      const auto& seen = panel.sightings->at_times;
      return digit.row[column] != no_site &&
             std::any_of(seen.begin(), seen.end(),
                         [&](const Sighting& each) { return each.lit[digit.row[column]]; });
    });
  };
  if (loose_columns.size() == 1 && !has_any(panel, panel.type().point()) &&
      !was_passed_over(loose_columns[0]))
    wire_points(panel, loose_columns[0]);
  if (panel.sightings->at_times.empty()) wire_colon_between(panel);
}

}  // namespace vfdproto
