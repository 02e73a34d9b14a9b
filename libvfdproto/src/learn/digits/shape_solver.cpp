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

struct Attempt {
  WiredPanel panel;
  double odds = 0;
  bool is_common = false;
};

/// The column of each stroke and then of the point, as most boards have them.
std::vector<Columns> common_orders(const DigitType& type) {
  if (type.strokes() == 7)
    return {{0, 1, 2, 3, 4, 5, 6, 7},
            {7, 6, 5, 4, 3, 2, 1, 0},
            {6, 5, 4, 3, 2, 1, 0, 7},
            {1, 2, 3, 4, 5, 6, 7, 0}};
  if (type.strokes() == 16) return {};
  return {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14},
          {0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 14, 13, 12, 7}};
}

bool is_plain(char c) { return is_letter(c) || is_digit(c); }

class ArrangementSolver {
 public:
  ArrangementSolver(const Sightings& sightings, const Arrangement& arrangement,
                    std::vector<Attempt>& attempts)
      : sightings_(sightings),
        arrangement_(arrangement),
        patterns_(sightings, arrangement),
        attempts_(attempts) {
    for (std::size_t row = 0; row < arrangement.rows.size(); ++row) {
      const auto& shown = patterns_.of_row(row);
      if (std::any_of(shown.begin(), shown.end(),
                      [](auto pattern) { return std::popcount(pattern) > 1; }))
        live_rows_.push_back(row);
    }
  }

  void solve() {
    const std::size_t bits = patterns_.columns().size();
    if (live_rows_.empty() || bits > most_bits) return;
    if (bits <= 20) solve_as(plain_font("7seg"));
    if (bits >= 10 && is_sparse()) solve_as(plain_font("14seg"));
    if (bits >= 16 && is_sparse()) solve_as(plain_font("16seg"));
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
                    odds - arrangement_.rarity - (sightings_.active_low ? 0.7 : 0),
                    is_common};
    for (std::size_t row = 0; row < arrangement_.rows.size(); ++row) {
      const auto& shown = patterns_.of_row(row);
      // A host scans no grid that it lacks, so a dark one is a digit too.
      const bool is_dark_digit = sightings_.host_scans() && arrangement_.is_by_grid &&
                                 std::count(shown.begin(), shown.end(), 0) == std::ssize(shown);
      if (contains(rows, row) || is_dark_digit)
        attempt.panel.digits.push_back(attempt.panel.digit_at(arrangement_.rows[row], columns));
      if (!contains(rows, row) && contains(live_rows_, row)) attempt.odds -= 1;
    }
    if (!rows.empty()) attempts_.push_back(std::move(attempt));
  }

  void try_common(const Font& font, Columns columns, std::size_t offset) {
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
    const Rows rows = digit_rows(font, wiring);
    add(font, columns, rows, search_in(rows, font).odds_of(wiring) - (offset % 8 == 0 ? 1.5 : 3),
        true);
  }

  void solve_as(const Font& font) {
    const std::size_t strokes = font.type().strokes();
    if (seen_in(live_rows_, nullptr).size() > most_patterns) return;
    for (const Columns& columns : common_orders(font.type())) {
      for (std::size_t offset = 0; offset + strokes <= arrangement_.width(); ++offset)
        try_common(font, columns, offset);
    }
    const std::size_t breadth = strokes == 7 ? 400 : 1000;
    std::vector<StrokeWiring> wirings = search_in(live_rows_, font).best_wirings(breadth);
    const Rows rows = digit_rows(font, wirings.front());
    const StrokeSearch search = search_in(rows, font);
    if (!rows.empty() &&
        !std::includes(rows.begin(), rows.end(), live_rows_.begin(), live_rows_.end()))
      wirings = search.best_wirings(breadth);
    for (const StrokeWiring& wiring :
         std::span(wirings).first(std::min<std::size_t>(wirings.size(), 6))) {
      Columns columns;
      for (const std::uint8_t bit : std::span(wiring.bits).first(strokes))
        columns.push_back(bit == StrokeWiring::dark ? no_site : patterns_.columns()[bit]);
      if (wiring.odds > wirings.front().odds - clear_lead)
        add(font, columns, rows, wiring.odds - search.size(), false);
    }
  }

  const Sightings& sightings_;
  const Arrangement& arrangement_;
  RowPatterns patterns_;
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
    all += changes;
    stray += changes > 0 && !panel.uses(site) ? changes : 0;
  }
  return stray / std::max(all, 1.0);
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
  std::set<Strokes> shapes;
  for (const Sighting& picture : panel.sightings->pictures) {
    for (const WiredDigit& digit : panel.digits)
      shapes.insert(static_cast<Strokes>(panel.shape(digit, picture).to_ulong()));
  }
  std::size_t odd = 0;
  for (const Strokes shape : shapes) {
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

/// Where strokes are joined or missing, letters are drawn as other letters, and nothing shows it.
bool is_makeshift(const WiredPanel& panel) {
  const auto& segments = panel.digits.front().segments;
  const auto strokes = std::span(segments).first(panel.type().strokes());
  return std::any_of(strokes.begin(), strokes.end(), [&](const auto& sites) {
    return sites.empty() || std::count(strokes.begin(), strokes.end(), sites) > 1;
  });
}

bool has_far_shapes(const WiredPanel& panel) {
  const std::vector<Sighting>& pictures = panel.sightings->pictures;
  if (panel.type().strokes() == 7)
    return join(panel.texts(), "").find_first_of("KMW") != std::string::npos;
  const auto known = panel.font->known_shapes();
  return std::any_of(pictures.begin(), pictures.end(), [&](const Sighting& picture) {
    return std::any_of(panel.digits.begin(), panel.digits.end(), [&](const WiredDigit& digit) {
      const Shape shape = panel.shape(digit, picture);
      return shape.any() && std::none_of(known.begin(), known.end(),
                                         [&](const auto& each) { return each.second == shape; });
    });
  });
}

}  // namespace

std::optional<ShapeSolution> solve_from_shapes(std::span<const Sightings> polarities) {
  std::vector<Attempt> attempts;
  for (const Sightings& sightings : polarities) {
    for (const Arrangement& arrangement : likely_arrangements(sightings))
      ArrangementSolver(sightings, arrangement, attempts).solve();
  }
  const auto is_better = [](const Attempt& a, const Attempt& b) { return a.odds > b.odds; };
  std::stable_sort(attempts.begin(), attempts.end(), is_better);
  attempts.resize(std::min<std::size_t>(attempts.size(), 40));
  for (Attempt& attempt : attempts) attempt.odds -= 12 * stray_share(attempt.panel);
  std::stable_sort(attempts.begin(), attempts.end(), is_better);
  if (attempts.empty()) return std::nullopt;

  const Attempt& best = attempts.front();
  ShapeSolution solution{best.panel, best.odds};
  WiredPanel& panel = solution.panel;
  const std::size_t odd = adopt_near_shapes(panel);
  const std::size_t plain = distinct_letters_and_figures(panel.texts());
  if (plain < 2 || 3 * odd > plain) return std::nullopt;
  const double stray = stray_share(panel);
  solution.reads = plain >= 4 && best.odds >= 0 && stray < 0.45;
  const auto is_rival = [&, own = histories(best.panel)](const Attempt& other) {
    return other.odds > best.odds - clear_lead && histories(other.panel) != own;
  };
  if (!solution.reads || plain < (best.is_common ? 5U : 8U) ||
      std::any_of(attempts.begin() + 1, attempts.end(), is_rival))
    panel.doubts.emplace_back(
        "too few different shapes were shown to settle which segment is which, so characters may "
        "be wrong; give learn readings with --saw");
  if (odd > 0 || is_makeshift(panel) || has_far_shapes(panel))
    panel.doubts.emplace_back("some shapes are in no font of ours, and may be misread");
  if (stray > 0.25)
    panel.doubts.emplace_back("much of what is lit is part of no digit that was found");
  return solution;
}

}  // namespace vfdproto
