#include "learn/digits/exact_wiring.hpp"

#include <algorithm>

#include <cmath>
#include "base/strings.hpp"
#include "learn/digits/shape_odds.hpp"

namespace vfdproto {
namespace {

double odds_of(const ExactWiring& wiring) {
  std::set<Strokes> shapes;
  for (const Sighting& picture : wiring.sightings->pictures) {
    for (const ExactWiring::DigitSites& digit : wiring.digits) {
      Strokes shape = 0;
      for (std::size_t i = 0; i < digit.size(); ++i)
        shape |= picture.lit[digit.at(i)] ? 1U << i : 0;
      shapes.insert(shape);
    }
  }
  double odds = 0;
  for (const Strokes shape : shapes)
    odds += ShapeOdds::of_any(plain_font("7seg")).of(shape) + 7 * std::log(2);
  return odds;
}

/// The figure on `digit` that the wirings disagree about most.
char telling_figure(const std::vector<ExactWiring>& wirings, std::size_t digit,
                    const std::string& taken) {
  std::pair<std::size_t, bool> best_worth;
  char best = '0';
  for (char figure = '0'; figure <= '9'; ++figure) {
    const Shape shape = plain_font("7seg").shapes_of(static_cast<char32_t>(figure))[0];
    std::set<std::set<std::size_t>> outcomes;
    for (const ExactWiring& wiring : wirings) {
      std::set<std::size_t> high;
      for (std::size_t i = 0; i < ExactWiring::strokes; ++i) {
        if (shape[i] != wiring.sightings->active_low) high.insert(wiring.digits[digit].at(i));
      }
      outcomes.insert(high);
    }
    if (const std::pair worth(outcomes.size(), !contains(taken, figure)); worth > best_worth) {
      best_worth = worth;
      best = figure;
    }
  }
  return best;
}

std::string describe_what_is_open(const std::vector<ExactWiring>& wirings) {
  const ExactWiring& first = wirings.front();
  Names open;
  std::string reading;
  for (std::size_t digit = 0; digit < first.digits.size(); ++digit) {
    Names strokes;
    for (std::size_t i = 0; i < ExactWiring::strokes; ++i) {
      const auto differs = [&](const ExactWiring& other) {
        return other.digits[digit].at(i) != first.digits[digit].at(i);
      };
      if (std::any_of(wirings.begin(), wirings.end(), differs))
        strokes.push_back(plain_font("7seg").type().segments[i]);
    }
    if (!strokes.empty())
      open.push_back(formatted("{} of digit {}", join(strokes, " "), digit + 1));
    reading += telling_figure(wirings, digit, reading);
  }
  if (std::any_of(wirings.begin(), wirings.end(),
                  [&](const ExactWiring& other) { return other.sightings != first.sightings; }))
    open.emplace_back("the polarity");
  return formatted(
      "ambiguous: several wirings fit, and this one is a guess. Open: {}. A reading of {} would "
      "settle most of it",
      join(open, "; "), reading);
}

/// Gives each digit its row of the commonest arrangement in which all have the same columns.
void find_rows(WiredPanel& panel, const ExactWiring& wiring) {
  std::vector<Arrangement> arrangements = likely_arrangements(*wiring.sightings);
  std::stable_sort(arrangements.begin(), arrangements.end(),
                   [](const Arrangement& a, const Arrangement& b) { return a.rarity < b.rarity; });
  for (const Arrangement& arrangement : arrangements) {
    std::vector<const std::vector<std::size_t>*> rows;
    std::set<std::vector<std::ptrdiff_t>> orders;
    for (const ExactWiring::DigitSites& digit : wiring.digits) {
      for (const auto& row : arrangement.rows) {
        std::vector<std::ptrdiff_t> columns;
        for (const std::size_t site : digit)
          columns.push_back(std::find(row.begin(), row.end(), site) - row.begin());
        if (contains(columns, std::ssize(row))) continue;
        rows.push_back(&row);
        orders.insert(columns);
      }
    }
    if (rows.size() != wiring.digits.size() || orders.size() != 1) continue;
    for (std::size_t i = 0; i < rows.size(); ++i) panel.digits[i].row = *rows[i];
    return;
  }
}

}  // namespace

bool ExactWiring::uses(std::size_t site) const {
  return std::any_of(digits.begin(), digits.end(),
                     [site](const DigitSites& digit) { return contains(digit, site); });
}

WiredPanel likeliest_of(std::vector<ExactWiring> wirings) {
  std::vector<double> odds;
  std::transform(wirings.begin(), wirings.end(), std::back_inserter(odds), odds_of);
  std::swap(
      wirings.front(),
      wirings[static_cast<std::size_t>(std::max_element(odds.begin(), odds.end()) - odds.begin())]);
  WiredPanel panel{wirings.front().sightings, &plain_font("7seg")};
  for (const ExactWiring::DigitSites& sites : wirings.front().digits) {
    WiredDigit& digit = panel.digits.emplace_back();
    for (const std::size_t site : sites) digit.segments.push_back({site});
    digit.segments.resize(panel.type().segments.size());
  }
  find_rows(panel, wirings.front());
  if (wirings.size() > 1) panel.doubts.push_back(describe_what_is_open(wirings));
  return panel;
}

}  // namespace vfdproto
