#include "learn/digits/shape_solver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/strings.hpp"
#include "learn/digits/stroke_search.hpp"
#include "learn/language.hpp"

namespace vfdproto {
namespace {

using Columns = std::vector<std::size_t>;
using Rows = std::vector<std::size_t>;

constexpr std::size_t most_patterns = 160;
constexpr std::size_t most_bits = 26;
constexpr double clear_lead = 3;
constexpr std::size_t quick_breadth = 250;
constexpr std::size_t wide_breadth = 8000;

struct Attempt {
  WiredPanel panel;
  double odds = 0;
  bool is_common = false;
  const Arrangement* arrangement = nullptr;
  double description = 0;  ///< Of its arrangement.

  /// The odds are against chance in one arrangement; this can be compared among all.
  [[nodiscard]] double worth() const { return odds - description; }
};

struct CommonOrder {
  Columns columns;  ///< Of each stroke, and then of the point.
  double rarity = 1.5;
};

/// Most boards have a to g in order, up or down a byte, with the point at one end.
std::vector<CommonOrder> common_orders(const DigitType& type) {
  if (type.strokes() == 16) return {};
  if (type.strokes() == 14)
    return {{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}},
            {{0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 14, 13, 12, 7}}};
  std::vector<CommonOrder> all;
  for (std::size_t point = 0; point < 8; ++point) {
    for (Columns columns : {Columns{0, 1, 2, 3, 4, 5, 6, 7}, Columns{7, 6, 5, 4, 3, 2, 1, 0}}) {
      std::erase(columns, point);
      columns.push_back(point);
      all.push_back({columns, point % 7 == 0 ? 1.5 : 4});
    }
  }
  return all;
}

bool is_plain(char c) { return is_letter(c) || is_digit(c); }

std::set<Strokes> shapes_on_show(const WiredPanel& panel) {
  std::set<Strokes> shapes;
  for (const Sighting& picture : panel.sightings->pictures) {
    for (const WiredDigit& digit : panel.digits)
      shapes.insert(static_cast<Strokes>(panel.shape(digit, picture).to_ulong()));
  }
  return shapes;
}

/// Most seven-segment displays show nothing but numbers, which the odds of each shape alone miss.
double figures_only_odds(const WiredPanel& panel) {
  if (panel.type().strokes() > 7) return 0;
  double odds = 0;
  for (const Strokes shape : shapes_on_show(panel)) {
    const char read = panel.character(shape);
    if (!is_digit(read) && read != ' ' && read != '-') return 0;
    odds += is_digit(read) ? 0.6 : 0;
  }
  return std::min(odds, 3.0);
}

class ArrangementSolver {
 public:
  ArrangementSolver(const Sightings& sightings, const Arrangement& arrangement,
                    std::vector<Attempt>& attempts)
      : sightings_(sightings),
        arrangement_(arrangement),
        patterns_(sightings, arrangement),
        description_(description_length(sightings, arrangement)),
        attempts_(attempts) {
    for (std::size_t row = 0; row < arrangement.rows.size(); ++row) {
      const auto& shown = patterns_.of_row(row);
      if (std::any_of(shown.begin(), shown.end(),
                      [](auto pattern) { return std::popcount(pattern) > 1; }))
        live_rows_.push_back(row);
    }
  }

  void solve(std::size_t breadth) {
    const std::size_t bits = patterns_.columns().size();
    if (live_rows_.empty() || bits > most_bits) return;
    if (bits <= 20) solve_as(plain_font("7seg"), std::min<std::size_t>(breadth, 1000));
    if (bits >= 10 && is_sparse()) solve_as(plain_font("14seg"), breadth);
    if (bits >= 16 && is_sparse()) solve_as(plain_font("16seg"), breadth);
  }

 private:
  /// Characters light under half of 14 segments.
  [[nodiscard]] bool is_sparse() const {
    double lit = 0;
    const auto seen = seen_in(live_rows_, nullptr);
    for (const SeenPattern& pattern : seen) lit += std::popcount(pattern.bits);
    return lit < 0.55 * static_cast<double>(seen.size() * patterns_.columns().size());
  }

  /// A pattern counts for a little more if several digits show it.
  [[nodiscard]] std::vector<SeenPattern> seen_in(const Rows& rows, const ShapeOdds* odds) const {
    std::map<RowPatterns::Pattern, int> counts;
    for (const std::size_t row : rows) {
      for (const auto pattern :
           std::set(patterns_.of_row(row).begin(), patterns_.of_row(row).end()))
        ++counts[pattern];
    }
    counts.erase(0);
    std::vector<SeenPattern> seen;
    seen.reserve(counts.size());
    for (const auto& [pattern, count] : counts)
      seen.push_back({pattern, odds, 1 + std::log(static_cast<float>(count)) / 2});
    return seen;
  }

  [[nodiscard]] StrokeSearch search_in(const Rows& rows, const Font& font) const {
    return {seen_in(rows, &ShapeOdds::of_any(font)), patterns_.columns().size(), font.type()};
  }

  /// Those that show characters more than anything else.
  [[nodiscard]] Rows digit_rows(const Font& font, const StrokeWiring& wiring) const {
    const std::size_t strokes = font.type().strokes();
    const double by_chance = -static_cast<double>(strokes) * std::log(2) - (strokes == 7 ? 0.7 : 0);
    Rows rows;
    for (std::size_t row = 0; row < arrangement_.rows.size(); ++row) {
      std::set<Strokes> shapes;
      for (const auto pattern : patterns_.of_row(row))
        shapes.insert(wiring.strokes_of(pattern, strokes));
      shapes.erase(0);
      const auto likely = std::count_if(shapes.begin(), shapes.end(), [&](Strokes shape) {
        return ShapeOdds::of_any(font).of(shape) > by_chance;
      });
      const auto is_wired = [&](std::uint8_t bit) {
        return bit == StrokeWiring::dark ||
               arrangement_.rows[row][patterns_.columns()[bit]] != no_site;
      };
      if (2 * likely > std::ssize(shapes) &&
          std::all_of(wiring.bits.begin(),
                      wiring.bits.begin() + static_cast<std::ptrdiff_t>(strokes), is_wired))
        rows.push_back(row);
    }
    return rows;
  }

  void add(const Font& font, const Columns& columns, const Rows& rows, double odds,
           bool is_common) {
    Attempt attempt{{&sightings_, &font},
                    odds - arrangement_.rarity - sightings_.rarity,
                    is_common,
                    &arrangement_,
                    description_};
    for (std::size_t row = 0; row < arrangement_.rows.size(); ++row) {
      const auto& shown = patterns_.of_row(row);
      // A host scans no grid that it lacks, so a dark one is a digit too.
      const bool is_dark_digit = sightings_.host_scans() && arrangement_.is_by_grid &&
                                 std::count(shown.begin(), shown.end(), 0) == std::ssize(shown);
      if (contains(rows, row) || is_dark_digit)
        attempt.panel.digits.push_back(attempt.panel.digit_at(arrangement_.rows[row], columns));
      if (!contains(rows, row) && contains(live_rows_, row)) attempt.odds -= 1;
    }
    if (rows.empty()) return;
    attempt.odds += figures_only_odds(attempt.panel);
    attempts_.push_back(std::move(attempt));
  }

  void try_common(const Font& font, const StrokeSearch& all_rows, const CommonOrder& order,
                  std::size_t offset) {
    Columns columns = order.columns;
    StrokeWiring wiring;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      std::size_t& column = columns[i] += offset;
      const auto has_pin = [&](const auto& row) { return row[column] != no_site; };
      const bool exists = column < arrangement_.width() &&
                          std::any_of(arrangement_.rows.begin(), arrangement_.rows.end(), has_pin);
      if (!exists && i < font.type().strokes()) return;
      if (!exists) column = no_site;
      wiring.bits.at(i) =
          static_cast<std::uint8_t>(patterns_.bit_of(column).value_or(StrokeWiring::dark));
    }
    // What is lit in the place of the point is left for its habits to explain.
    if (patterns_.bit_of(columns.back())) columns.pop_back();
    // Most of these are far off, which shows without sorting the rows.
    if (all_rows.odds_of(wiring) < -40) return;
    const Rows rows = digit_rows(font, wiring);
    add(font, columns, rows,
        search_in(rows, font).odds_of(wiring) - order.rarity - (offset % 8 == 0 ? 0 : 1.5), true);
  }

  void solve_as(const Font& font, std::size_t breadth) {
    const std::size_t strokes = font.type().strokes();
    if (seen_in(live_rows_, nullptr).size() > (strokes == 7 ? most_patterns / 2 : most_patterns))
      return;
    const StrokeSearch all_rows = search_in(live_rows_, font);
    for (const CommonOrder& order : common_orders(font.type())) {
      for (std::size_t offset = 0; offset + strokes <= arrangement_.width(); ++offset)
        try_common(font, all_rows, order, offset);
    }

    std::vector<StrokeWiring> wirings = all_rows.best_wirings(breadth);
    const Rows rows = digit_rows(font, wirings.front());
    const StrokeSearch search = search_in(rows, font);
    if (!rows.empty() &&
        !std::includes(rows.begin(), rows.end(), live_rows_.begin(), live_rows_.end()))
      wirings = search.best_wirings(breadth);
    for (const StrokeWiring& wiring : std::span(wirings).first(std::min<std::size_t>(
             wirings.size(), strokes == 7 && breadth > quick_breadth ? 40 : 4))) {
      Columns columns;
      for (const std::uint8_t bit : std::span(wiring.bits).first(strokes))
        columns.push_back(bit == StrokeWiring::dark ? no_site : patterns_.columns()[bit]);
      if (wiring.odds > wirings.front().odds - 2 * clear_lead)
        add(font, columns, rows, wiring.odds - search.size(), false);
    }
  }

  const Sightings& sightings_;
  const Arrangement& arrangement_;
  RowPatterns patterns_;
  double description_;
  Rows live_rows_;
  std::vector<Attempt>& attempts_;
};

/// Of all the changes in the capture, the share that are of no digit.
double stray_share(const WiredPanel& panel) {
  const std::vector<Sighting>& pictures = panel.sightings->pictures;
  double all = 0;
  double stray = 0;
  for (std::size_t site = 0; site < panel.sightings->sites.size(); ++site) {
    double changes = 0;
    for (std::size_t i = 0; i < pictures.size(); ++i)
      changes += pictures[i].lit[site] != (i > 0 && pictures[i - 1].lit[site]) ? 1 : 0;
    // A colon that blinks changes more than any digit does.
    changes = std::min(changes, 4.0);
    all += changes;
    stray += changes > 0 && !panel.uses(site) ? changes : 0;
  }
  return stray / std::max(all, 1.0);
}

bool is_better(const Attempt& a, const Attempt& b) { return a.worth() > b.worth(); }

void keep_best(std::vector<Attempt>& attempts) {
  std::stable_sort(attempts.begin(), attempts.end(), is_better);
  attempts.resize(std::min<std::size_t>(attempts.size(), 40));
  for (Attempt& attempt : attempts) attempt.odds -= 12 * stray_share(attempt.panel);
  std::stable_sort(attempts.begin(), attempts.end(), is_better);
}

/// What each digit showed, in no order.
std::multiset<std::string> histories(const WiredPanel& panel) {
  const Names texts = panel.texts();
  std::multiset<std::string> all;
  for (std::size_t digit = 0; digit < panel.digits.size(); ++digit) {
    std::string history;
    for (const std::string& text : texts) history += text[digit];
    if (!by_shape(history).empty()) all.insert(by_shape(history));
  }
  return all;
}

/// Names what our font would not read as a letter or a figure, where it is near one. Returns how
/// many shapes are no plain character even so.
std::size_t adopt_near_shapes(WiredPanel& panel) {
  std::size_t odd = 0;
  for (const Strokes shape : shapes_on_show(panel)) {
    const char read = panel.character(shape);
    if (is_plain(read) || contains(std::string_view(" -_*="), read)) continue;
    const char32_t meant = panel.type().strokes() > 7 && std::popcount(shape) > 1
                               ? likeliest_character(*panel.font, shape)
                               : 0;
    if (meant != 0 && (read == '?' || read == '|' || read == ':'))
      panel.own_shapes.emplace_back(meant, shape);
    odd += meant == 0 ? 1 : 0;
  }
  return odd;
}

/// True if enough is lit outside the digits' rows to be a digit with other wiring.
bool could_hide_a_digit(const WiredPanel& panel) {
  const Sightings& sightings = *panel.sightings;
  std::size_t outside = 0;
  for (std::size_t site = 0; site < sightings.sites.size(); ++site) {
    const auto has_site = [site](const WiredDigit& digit) { return contains(digit.row, site); };
    const bool counts =
        sightings.has_free_layout ? sightings.driven[site] : sightings.changes(site);
    outside += counts && std::none_of(panel.digits.begin(), panel.digits.end(), has_site) ? 1 : 0;
  }
  return outside >= 4;
}

/// Where strokes are joined or missing, letters are drawn as other letters, and nothing shows it.
bool is_makeshift(const WiredPanel& panel) {
  const auto& segments = panel.digits.front().segments;
  const auto strokes = std::span(segments).first(panel.type().strokes());
  return std::any_of(strokes.begin(), strokes.end(), [&](const auto& sites) {
    return sites.empty() || std::count(strokes.begin(), strokes.end(), sites) > 1;
  });
}

/// Of the shapes on show, the share that are no usual form of a character.
double far_share(const WiredPanel& panel) {
  const auto known = panel.font->known_shapes();
  const std::set<Strokes> shapes = shapes_on_show(panel);
  const auto is_far = [&](Strokes shape) {
    if (panel.type().strokes() == 7)
      return contains(std::string_view("KMW"), panel.character(shape));
    return shape != 0 && std::none_of(known.begin(), known.end(), [&](const auto& each) {
             return each.second == Shape(shape);
           });
  };
  return ratio(static_cast<std::size_t>(std::count_if(shapes.begin(), shapes.end(), is_far)),
               shapes.size());
}

}  // namespace

std::optional<ShapeSolution> solve_from_shapes(std::span<const Sightings> polarities) {
  std::vector<std::vector<Arrangement>> arrangements;
  std::vector<Attempt> attempts;
  for (const Sightings& sightings : polarities) {
    for (const Arrangement& arrangement : arrangements.emplace_back(likely_arrangements(sightings)))
      ArrangementSolver(sightings, arrangement, attempts).solve(quick_breadth);
  }
  if (attempts.empty()) return std::nullopt;
  keep_best(attempts);
  // A wide search is too slow for all. Noise deserves none, and a common wiring that fits needs
  // none.
  if (const Attempt first = attempts.front();
      first.odds > -12 && (!first.is_common || first.odds < 10)) {
    std::vector<Attempt> better;
    ArrangementSolver(*first.panel.sightings, *first.arrangement, better).solve(wide_breadth);
    keep_best(better);
    attempts.insert(attempts.end(), better.begin(), better.end());
    std::stable_sort(attempts.begin(), attempts.end(), is_better);
  }

  const Attempt& best = attempts.front();
  ShapeSolution solution{best.panel, best.odds};
  WiredPanel& panel = solution.panel;
  const std::size_t odd = adopt_near_shapes(panel);
  const std::size_t plain = distinct_letters_and_figures(panel.texts());
  if (plain < 2 || 3 * odd > plain) return std::nullopt;
  const double stray = stray_share(panel);
  const double far = far_share(panel);
  // With so many strokes to place, some wiring fits any dozen patterns.
  const bool is_wide = panel.type().strokes() > 7 && !best.is_common;
  solution.reads =
      plain >= (is_wide ? 8U : 4U) && best.odds >= (is_wide ? 6 : 0) && stray < 0.45 && far < 0.4;
  const auto is_rival = [&, own = histories(best.panel)](const Attempt& other) {
    return other.worth() > best.worth() - clear_lead && histories(other.panel) != own;
  };
  if (!solution.reads || best.odds < 3 || plain < (best.is_common ? 5U : 8U) ||
      std::any_of(attempts.begin() + 1, attempts.end(), is_rival))
    panel.doubts.emplace_back(
        "too few different shapes were shown to settle which segment is which, so characters may "
        "be wrong; give learn readings with --saw");
  if (odd > 0 || is_makeshift(panel) || far > 0)
    panel.doubts.emplace_back("some shapes are in no font of ours, and may be misread");
  if (stray > 0.25 || could_hide_a_digit(panel))
    panel.doubts.emplace_back("much of what is lit is part of no digit that was found");
  return solution;
}

}  // namespace vfdproto
