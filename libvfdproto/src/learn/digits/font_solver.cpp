#include "learn/digits/font_solver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <unordered_map>
#include "base/strings.hpp"
#include "learn/assignment.hpp"
#include "learn/digits/stroke_search.hpp"

namespace vfdproto {
namespace {

using Rows = std::vector<std::size_t>;

class CharacterOdds {
 public:
  explicit CharacterOdds(const Font& font) : font_(font) {}

  [[nodiscard]] const Font& font() const { return font_; }
  const ShapeOdds& of(char32_t character) {
    return odds_.try_emplace(character, font_, character).first->second;
  }

 private:
  const Font& font_;
  std::map<char32_t, ShapeOdds> odds_;
};

struct Fit {
  std::optional<WiredPanel> panel;
  double odds = -1e9;
  bool has_rival = false;
};

class RowSolver {
 public:
  RowSolver(const Sightings& sightings, const Arrangement& arrangement, const ReadCells& cells)
      : sightings_(sightings),
        arrangement_(arrangement),
        cells_(cells),
        patterns_(sightings, arrangement) {
    for (std::size_t row = 0; row < arrangement.rows.size(); ++row) {
      auto& own = at_times_.emplace_back();
      for (const Sighting& sighting : sightings.at_times)
        own.push_back(patterns_.pattern(row, sighting));
      if (std::any_of(own.begin(), own.end(), [](auto pattern) { return pattern != 0; }))
        lit_rows_.push_back(row);
    }
  }

  [[nodiscard]] std::size_t bit_count() const {
    return lit_rows_.size() < cells_.size() ? 0 : patterns_.columns().size();
  }

  void solve(CharacterOdds& odds, Fit& best) const {
    std::set<Rows> starts{rows_by([&](RowPatterns::Pattern pattern, char32_t character) {
      if ((character == U' ') != (std::popcount(pattern) < 2)) return 4.0;
      return character == U' '
                 ? 0
                 : std::abs(std::popcount(pattern) - odds.of(character).usual_stroke_count());
    })};
    for (std::size_t first = 0; first + cells_.size() <= lit_rows_.size() && first < 6; ++first) {
      const auto run = std::span(lit_rows_).subspan(first, cells_.size());
      starts.insert({{run.begin(), run.end()}, {run.rbegin(), run.rend()}});
    }
    for (const Rows& rows : starts) improve(rows, odds, best);
  }

 private:
  template <class Cost>
  [[nodiscard]] Rows rows_by(Cost cost) const {
    Costs costs(cells_.size(), std::vector<double>(lit_rows_.size()));
    for (std::size_t digit = 0; digit < cells_.size(); ++digit) {
      for (std::size_t i = 0; i < lit_rows_.size(); ++i) {
        for (std::size_t reading = 0; reading < cells_[digit].size(); ++reading)
          costs[digit][i] +=
              cost(at_times_[lit_rows_[i]][reading], cells_[digit][reading].character);
      }
    }
    Rows rows = cheapest_assignment(costs);
    for (std::size_t& row : rows) row = lit_rows_[row];
    return rows;
  }

  /// What no reading covers still shows which strokes make characters.
  [[nodiscard]] StrokeSearch search_in(const Rows& rows, CharacterOdds& odds) const {
    std::map<std::pair<RowPatterns::Pattern, char32_t>, float> read;
    std::set<RowPatterns::Pattern> unread;
    for (std::size_t digit = 0; digit < rows.size(); ++digit) {
      for (std::size_t i = 0; i < cells_[digit].size(); ++i)
        ++read[{at_times_[rows[digit]][i], cells_[digit][i].character}];
      unread.insert(patterns_.of_row(rows[digit]).begin(), patterns_.of_row(rows[digit]).end());
    }
    std::vector<SeenPattern> seen;
    for (const auto& [cell, count] : read) {
      seen.push_back({cell.first, &odds.of(cell.second), std::sqrt(count)});
      unread.erase(cell.first);
    }
    for (const auto pattern : unread) {
      if (seen.size() < read.size() + 60)
        seen.push_back({pattern, &ShapeOdds::of_any(odds.font()), 0.5});
    }
    return {std::move(seen), patterns_.columns().size(), odds.font().type()};
  }

  void improve(Rows rows, CharacterOdds& odds, Fit& best) const {
    const std::size_t strokes = odds.font().type().strokes();
    for (int turn = 0; turn < 4; ++turn) {
      const StrokeSearch search = search_in(rows, odds);
      const std::vector<StrokeWiring> wirings = search.best_wirings(60);
      const StrokeWiring& wiring = wirings.front();
      if (const double net = wiring.odds - search.size() - arrangement_.rarity; net > best.odds)
        best = {panel_of(rows, wiring, odds.font()), net,
                wirings.size() > 1 && wirings[1].odds > wiring.odds - 2};
      const Rows next = rows_by([&](RowPatterns::Pattern pattern, char32_t character) {
        return -odds.of(character).of(wiring.strokes_of(pattern, strokes));
      });
      if (std::exchange(rows, next) == next) return;
    }
  }

  [[nodiscard]] WiredPanel panel_of(const Rows& rows, const StrokeWiring& wiring,
                                    const Font& font) const {
    std::vector<std::size_t> columns;
    for (const std::uint8_t bit : std::span(wiring.bits).first(font.type().strokes()))
      columns.push_back(bit == StrokeWiring::dark ? no_site : patterns_.columns()[bit]);
    WiredPanel panel{&sightings_, &font};
    for (const std::size_t row : rows)
      panel.digits.push_back(panel.digit_at(arrangement_.rows[row], columns));
    return panel;
  }

  const Sightings& sightings_;
  const Arrangement& arrangement_;
  const ReadCells& cells_;
  RowPatterns patterns_;
  std::vector<std::vector<RowPatterns::Pattern>> at_times_;  ///< For each row.
  Rows lit_rows_;
};

char folded(char32_t character) {
  return character < 0x80 ? lower(static_cast<char>(character)) : '*';
}

/// True for two characters that some fonts draw the same.
bool look_alike(char32_t a, char32_t b) {
  constexpr std::array<std::string_view, 12> kin{"0odq", "1il|", "2z",  "5s", "6bg", "8b",
                                                 "9gq",  "uvw",  "hxk", "ar", "mn",  "4y"};
  return folded(a) == folded(b) || std::any_of(kin.begin(), kin.end(), [&](std::string_view set) {
           return contains(set, folded(a)) && contains(set, folded(b));
         });
}

bool is_figure(char32_t character) { return character >= U'0' && character <= U'9'; }

}  // namespace

std::optional<WiredPanel> solve_in_any_font(std::span<const Sightings> polarities,
                                            const ReadCells& cells) {
  std::array odds{CharacterOdds(plain_font("7seg")), CharacterOdds(plain_font("14seg")),
                  CharacterOdds(plain_font("16seg"))};
  constexpr std::array<std::size_t, 3> least_bits{2, 10, 16};
  Fit best;
  for (const Sightings& sightings : polarities) {
    for (const Arrangement& arrangement : likely_arrangements(sightings)) {
      const RowSolver solver(sightings, arrangement, cells);
      for (std::size_t type = 0; type < odds.size(); ++type) {
        if (solver.bit_count() >= least_bits.at(type) && solver.bit_count() <= 32)
          solver.solve(odds.at(type), best);
      }
    }
  }
  if (!best.panel) return std::nullopt;
  Names unseen;
  for (std::size_t stroke = 0; stroke < best.panel->type().strokes(); ++stroke) {
    if (best.panel->digits.front().segments[stroke].empty())
      unseen.push_back(best.panel->type().segments[stroke]);
  }
  if (!unseen.empty())
    best.panel->doubts.push_back(formatted(
        "nothing lit the segments {}, so they are left out; a reading of XWKT would light them",
        join(unseen, " ")));
  if (best.has_rival)
    best.panel->doubts.emplace_back(
        "ambiguous: several wirings fit about as well, and this one is a guess; more readings "
        "would settle it");
  return best.panel;
}

std::optional<std::size_t> learn_font(WiredPanel& panel, const ReadCells& cells) {
  std::unordered_map<Shape, std::u32string> typed_as;
  std::vector<Shape> shapes;
  for (std::size_t reading = 0; reading < cells.front().size(); ++reading) {
    for (std::size_t digit = 0; digit < cells.size(); ++digit) {
      const char32_t typed = cells[digit][reading].character;
      const Shape shape = panel.shape(panel.digits[digit], panel.sightings->at_times[reading]);
      const std::u32string_view ours = panel.font->readings_of(shape);
      std::u32string& others = typed_as[shape];
      const auto is_alike = [typed](char32_t other) { return look_alike(typed, other); };
      const bool is_plainly_other = !ours.empty() &&
                                    (shape.none() || is_figure(ours[0]) ||
                                     (is_letter(folded(ours[0])) && panel.type().strokes() > 7)) &&
                                    std::none_of(ours.begin(), ours.end(), is_alike);
      if (is_plainly_other || (typed == U' ' && shape.any()) ||
          !std::all_of(others.begin(), others.end(), is_alike))
        return reading;
      if (others.empty()) shapes.push_back(shape);
      if (!contains(others, typed)) others.insert(is_figure(typed) ? 0 : others.size(), 1, typed);
    }
  }
  for (const Shape& shape : shapes) {
    const std::u32string& typed = typed_as[shape];
    const std::u32string_view ours = panel.font->readings_of(shape);
    // Where our font reads a figure, the word around it finds the letter.
    const auto is_read = [&](char32_t character) {
      const auto* letter =
          std::find_if(ours.begin(), ours.end(), [](char32_t c) { return is_letter(folded(c)); });
      return !ours.empty() && (folded(ours[0]) == folded(character) ||
                               (letter != ours.end() && folded(*letter) == folded(character)));
    };
    if (std::all_of(typed.begin(), typed.end(), is_read)) continue;
    if (!ours.empty() && is_figure(ours[0]) && !is_figure(typed[0]))
      panel.own_shapes.emplace_back(ours[0], shape);
    for (const char32_t character : typed) panel.own_shapes.emplace_back(character, shape);
  }
  return std::nullopt;
}

}  // namespace vfdproto
