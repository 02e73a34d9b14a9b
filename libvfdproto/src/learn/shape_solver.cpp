// Solves for a wiring with no readings: tries every order of strokes, and keeps the one under
// which the shapes on show are figures. Digits are put in order by how often they change.
#include <numeric>
#include <set>

#include "base/strings.hpp"
#include "learn/wiring.hpp"

namespace vfdproto {
namespace {

using Strokes = std::array<std::size_t, Wiring::strokes>;
constexpr int illegible = -2, other_character = -1, blank = 10;

/// For each shape: its figure, or one of the above.
const std::array<int, 128>& figures() {
  static const auto table = [] {
    std::array<int, 128> result{};
    for (unsigned shape = 0; shape < result.size(); ++shape) {
      const std::u32string_view readings = seven_segment_font().readings_of(shape);
      const bool figure = !readings.empty() && readings[0] >= U'0' && readings[0] <= U'9';
      result.at(shape) = shape == 0 ? blank
                                    : (figure ? static_cast<int>(readings[0] - U'0')
                                              : (readings.empty() ? illegible : other_character));
    }
    return result;
  }();
  return table;
}

/// Half-written states last far less than the pictures between them.
std::vector<const Sighting*> lasting(const std::vector<Sighting>& changes) {
  std::vector<Time> lengths;
  for (std::size_t i = 0; i + 1 < changes.size(); ++i)
    lengths.push_back(changes[i + 1].time - changes[i].time);
  std::vector<Time> sorted = lengths;
  std::sort(sorted.begin(), sorted.end());
  std::vector<const Sighting*> kept;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (i == lengths.size() || lengths[i] >= sorted[sorted.size() * 3 / 4] / 4)
      kept.push_back(&changes[i]);
  }
  return kept;
}

struct Outcome {
  double score = 0;
  int counts_up = 0;  ///< Steps from a figure to the next.
  std::set<Wiring> wirings;
};

class ShapeSearch {
 public:
  ShapeSearch(const Arrangement& arrangement, bool active_low,
              const std::vector<const Sighting*>& pictures, Outcome& best)
      : arrangement_(arrangement), active_low_(active_low), pictures_(pictures), best_(best) {}

  void run() {
    choose_columns();
    if (columns_.size() < Wiring::strokes) return;
    std::set<unsigned> distinct;
    for (const std::size_t row : changing_rows_) {
      for (const Sighting* picture : pictures_) distinct.insert(pattern(row, *picture));
    }
    if (distinct.size() > 96) return;
    patterns_.assign(distinct.begin(), distinct.end());
    Strokes order{};
    permute(order, 0, 0, std::vector<unsigned>(patterns_.size()));
  }

 private:
  [[nodiscard]] bool is_lit(std::size_t spot, const Sighting& picture) const {
    return spot != no_spot && picture.high[spot] != active_low_;
  }

  [[nodiscard]] unsigned pattern(std::size_t row, const Sighting& picture) const {
    unsigned bits = 0;
    for (std::size_t i = 0; i < columns_.size(); ++i)
      bits |= (is_lit(arrangement_[row][columns_[i]], picture) ? 1U : 0U) << i;
    return bits;
  }

  /// The nine columns that change most: the strokes, and room for a point and an icon.
  void choose_columns() {
    std::vector<std::size_t> changes(arrangement_[0].size());
    for (std::size_t row = 0; row < arrangement_.size(); ++row) {
      std::size_t changing = 0;
      for (std::size_t column = 0; column < changes.size(); ++column) {
        const std::size_t before = changes[column];
        for (std::size_t i = 1; i < pictures_.size(); ++i) {
          changes[column] += is_lit(arrangement_[row][column], *pictures_[i]) !=
                                     is_lit(arrangement_[row][column], *pictures_[i - 1])
                                 ? 1
                                 : 0;
        }
        changing += changes[column] > before ? 1 : 0;
      }
      if (changing > 1) changing_rows_.push_back(row);
    }
    columns_.resize(changes.size());
    std::iota(columns_.begin(), columns_.end(), 0);
    std::erase_if(columns_, [&](std::size_t column) { return changes[column] == 0; });
    std::stable_sort(columns_.begin(), columns_.end(),
                     [&](std::size_t a, std::size_t b) { return changes[a] > changes[b]; });
    columns_.resize(std::min<std::size_t>(columns_.size(), 9));
  }

  void permute(Strokes& order, std::size_t stroke, unsigned taken,
               const std::vector<unsigned>& shapes) {
    if (stroke == Wiring::strokes) {
      rate(order, shapes);
      return;
    }
    std::vector<unsigned> next(shapes.size());
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if ((taken >> column & 1) != 0) continue;
      order.at(stroke) = columns_[column];
      for (std::size_t i = 0; i < shapes.size(); ++i)
        next[i] = shapes[i] | (patterns_[i] >> column & 1) << stroke;
      permute(order, stroke + 1, taken | 1U << column, next);
    }
  }

  void rate(const Strokes& order, const std::vector<unsigned>& shapes) {
    std::bitset<128> seen;
    std::bitset<11> shown;
    double score = 0;
    for (const unsigned shape : shapes) {
      if (seen[shape]) continue;
      seen.set(shape);
      const int figure = figures().at(shape);
      if (figure >= 0) shown.set(static_cast<std::size_t>(figure));
      score += figure == illegible ? -1 : (figure == other_character ? -0.25 : 0);
    }
    shown.reset(blank);
    score += static_cast<double>(shown.count());
    if (shown.count() < 5 || score < best_.score || score < 0.5 * static_cast<double>(seen.count()))
      return;
    auto [wiring, counts_up] = wire(order);
    if (std::pair(score, counts_up) > std::pair(best_.score, best_.counts_up))
      best_ = {score, counts_up};
    if (counts_up == best_.counts_up && best_.wirings.size() < 100)
      best_.wirings.insert(std::move(wiring));
  }

  /// Every row that shows only characters, and at some time a figure, is a digit.
  [[nodiscard]] std::pair<Wiring, int> wire(const Strokes& order) const {
    Wiring wiring{{}, active_low_};
    int counts_up = 0;
    for (const auto& row : arrangement_) {
      Wiring::DigitSpots digit = Wiring::unwired;
      for (std::size_t i = 0; i < Wiring::strokes; ++i) digit.at(i) = row[order.at(i)];
      if (contains(std::span(digit).first(Wiring::strokes), no_spot)) continue;
      wiring.digits.push_back(digit);
      std::set<int> shown;
      int before = blank;
      for (const Sighting* picture : pictures_) {
        const int figure = figures().at(wiring.shape(wiring.digits.size() - 1, *picture));
        counts_up += before >= 0 && before < blank && figure == (before + 1) % 10 ? 1 : 0;
        shown.insert(before = figure);
      }
      // With active-low lines, a row that was never written would read as a steady 8.
      const bool idle = shown == std::set{blank} || (active_low_ && shown == std::set{8});
      if (idle || *shown.rbegin() < 0 || (shown.size() <= 2 && shown.contains(illegible)))
        wiring.digits.pop_back();
    }
    return {wiring, counts_up};
  }

  const Arrangement& arrangement_;
  bool active_low_;
  const std::vector<const Sighting*>& pictures_;
  Outcome& best_;
  std::vector<std::size_t> changing_rows_;
  std::vector<std::size_t> columns_;
  std::vector<unsigned> patterns_;
};

/// Slowest first. Digits that change equally often keep the direction that the others show.
bool order_digits(Wiring& wiring, const std::vector<const Sighting*>& pictures) {
  std::vector<std::pair<std::size_t, Wiring::DigitSpots>> ranked;
  for (std::size_t digit = 0; digit < wiring.digits.size(); ++digit) {
    std::size_t changes = 0;
    for (std::size_t i = 1; i < pictures.size(); ++i)
      changes += wiring.shape(digit, *pictures[i]) != wiring.shape(digit, *pictures[i - 1]) ? 1 : 0;
    ranked.emplace_back(changes, wiring.digits[digit]);
  }
  const auto slower = [](const auto& a, const auto& b) { return a.first < b.first; };
  if (ranked.front().first > ranked.back().first) std::reverse(ranked.begin(), ranked.end());
  std::stable_sort(ranked.begin(), ranked.end(), slower);
  for (std::size_t i = 0; i < ranked.size(); ++i) wiring.digits[i] = ranked[i].second;
  return std::adjacent_find(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) {
           return a.first == b.first;
         }) == ranked.end();
}

}  // namespace

Solutions solve_from_shapes(const Sightings& sightings) {
  const std::vector<const Sighting*> pictures = lasting(sightings.changes);
  std::vector<Arrangement> arrangements = matrix_arrangements(sightings);
  for (const std::size_t stride : {8U, 7U}) {
    for (std::size_t offset = 0; sightings.rows() == 1 && offset < stride; ++offset)
      arrangements.push_back(stride_arrangement(sightings, stride, offset));
  }
  Outcome best;
  for (const Arrangement& arrangement : arrangements) {
    for (const bool active_low : {false, true})
      ShapeSearch(arrangement, active_low, pictures, best).run();
  }
  std::size_t most_digits = 0;
  for (const Wiring& wiring : best.wirings)
    most_digits = std::max(most_digits, wiring.digits.size());
  if (most_digits == 0)
    throw NoResult(
        "no wiring makes figures of what this capture shows; give readings with --saw TIME=TEXT, "
        "or capture a running clock or counter");

  Solutions solutions;
  bool ordered = true;
  for (Wiring wiring : best.wirings) {
    if (wiring.digits.size() < most_digits) continue;
    ordered &= order_digits(wiring, pictures);
    solutions.wirings.push_back(std::move(wiring));
  }
  solutions.doubts.emplace_back(
      ordered ? "with no readings this is inferred: digits that change more often are put to the "
                "right. One --saw reading would confirm it"
              : "the order of digits that change equally often is open, and a guess; a --saw "
                "reading of different figures would settle it");
  return solutions;
}

}  // namespace vfdproto
