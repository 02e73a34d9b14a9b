// Solves for a wiring from readings.
//
// Over the readings, each stroke of each digit has a signature: lit or dark in each. So has each
// spot. A wiring gives every stroke a spot with its signature. Digits that share their wiring pool
// their evidence, which is why three readings can be enough; failing that, each stroke is on its
// own.
#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "learn/wiring.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

using Signature = std::uint64_t;
using DigitSignatures = std::array<Signature, 9>;
using Columns = std::array<std::vector<std::size_t>, Wiring::strokes>;
constexpr std::size_t most_wirings = 300;

/// Splits each reading over digits that all have a point and a colon, and drops those never lit.
std::vector<std::vector<TextCell>> cells_of(const std::vector<Reading>& readings) {
  const Panel any{.digits = {{std::make_shared<Font>(seven_segment_font().type()),
                              std::vector<std::size_t>(9, 0)}}};
  std::vector<std::vector<TextCell>> digits;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const std::vector<TextCell> cells = split_text(any, readings[i].text);
    digits.resize(std::max(digits.size(), cells.size()), std::vector<TextCell>(readings.size()));
    for (std::size_t digit = 0; digit < cells.size(); ++digit) {
      digits[digit][i] = cells[digit];
      if (seven_segment_font().shapes_of(cells[digit].character).empty())
        fail("the reading {} has a character that seven segments cannot show",
             quote(readings[i].text));
    }
  }
  std::erase_if(digits, [](const auto& cells) {
    return std::all_of(cells.begin(), cells.end(),
                       [](const TextCell& cell) { return cell.character == U' '; });
  });
  if (digits.empty()) fail("every reading is blank; give one that lights the digits");
  return digits;
}

class Solver {
 public:
  /// Only the readings in `used` count.
  Solver(const Sightings& sightings, const std::vector<std::vector<TextCell>>& cells,
         Signature used)
      : sightings_(sightings), cells_(cells), used_(used), spots_(sightings.spots.size()) {
    for (std::size_t i = 0; i < sightings.at_times.size(); ++i) {
      for (std::size_t spot = 0; spot < spots_.size(); ++spot)
        spots_[spot] |= sightings.at_times[i].high[spot] ? Signature{1} << i : 0;
    }
  }

  Solutions shared() {
    for (const Arrangement& arrangement : matrix_arrangements(sightings_))
      for_each_style([&] { search(arrangement, false); });
    if (found_.empty() && sightings_.spots.size() <= 1024) {
      const Arrangement sliding = sliding_arrangement(sightings_);
      for_each_style([&] { search(sliding, true); });
    }
    return result();
  }

  Solutions separate() {
    for_each_style([this] { match_strokes_alone(); });
    return result();
  }

 private:
  Solutions result() {
    if (budget_ == 0) doubts_.insert("the search was cut short, so other wirings may fit");
    return {{found_.begin(), found_.end()}, {doubts_.begin(), doubts_.end()}};
  }

  [[nodiscard]] bool fits(std::size_t spot, Signature wanted) const {
    return spot != no_spot &&
           (((active_low_ ? ~spots_[spot] : spots_[spot]) ^ wanted) & used_) == 0;
  }

  /// Tries both polarities, and every way to draw the characters that have several shapes.
  template <class Attempt>
  void for_each_style(Attempt attempt) {
    std::map<char32_t, std::size_t> variant;
    for (const auto& digit : cells_) {
      for (const TextCell& cell : digit) variant[cell.character] = 0;
    }
    for (bool more = true; more;) {
      sign_strokes(variant);
      for (const bool active_low : {false, true}) {
        active_low_ = active_low;
        attempt();
      }
      more = false;
      for (auto each = variant.begin(); each != variant.end() && !more; ++each) {
        each->second = (each->second + 1) % seven_segment_font().shapes_of(each->first).size();
        more = each->second != 0;
      }
    }
  }

  void sign_strokes(const std::map<char32_t, std::size_t>& variant) {
    strokes_.assign(cells_.size(), {});
    for (std::size_t digit = 0; digit < cells_.size(); ++digit) {
      for (std::size_t i = 0; i < cells_[digit].size(); ++i) {
        const TextCell& cell = cells_[digit][i];
        Shape shape = seven_segment_font().shapes_of(cell.character)[variant.at(cell.character)];
        shape[Wiring::point] = cell.point;
        shape[Wiring::colon] = cell.colon;
        for (std::size_t stroke = 0; stroke < 9; ++stroke)
          strokes_[digit].at(stroke) |= shape[stroke] ? Signature{1} << i : 0;
      }
    }
  }

  void search(const Arrangement& arrangement, bool first_row_fixed) {
    Columns columns;
    for (auto& list : columns) {
      for (std::size_t column = 0; column < arrangement[0].size(); ++column) list.push_back(column);
    }
    rows_.clear();
    style_found_ = 0;
    place_digit(arrangement, columns, first_row_fixed ? 1 : arrangement.size());
  }

  [[nodiscard]] bool is_exhausted() const {
    return budget_ == 0 || style_found_ >= most_wirings / 4 || found_.size() >= most_wirings;
  }

  /// Tries each row for the next digit, keeping only the columns that still fit every stroke.
  void place_digit(const Arrangement& arrangement, const Columns& columns, std::size_t row_count) {
    if (rows_.size() == cells_.size()) {
      Wiring wiring{std::vector(cells_.size(), Wiring::unwired), active_low_};
      place_stroke(arrangement, columns, 0, wiring);
      return;
    }
    for (std::size_t row = 0; row < row_count && !is_exhausted(); ++row) {
      if (contains(rows_, row)) continue;
      --budget_;
      Columns left;
      bool possible = true;
      for (std::size_t stroke = 0; stroke < Wiring::strokes && possible; ++stroke) {
        std::copy_if(columns.at(stroke).begin(), columns.at(stroke).end(),
                     std::back_inserter(left.at(stroke)), [&](std::size_t column) {
                       return fits(arrangement[row][column], strokes_[rows_.size()].at(stroke));
                     });
        possible = !left.at(stroke).empty();
      }
      // Strokes that look alike so far need as many columns as there are of them.
      const auto has_room = [&](const auto& list) {
        return static_cast<std::size_t>(std::count(left.begin(), left.end(), list)) <= list.size();
      };
      if (!possible || !std::all_of(left.begin(), left.end(), has_room)) continue;
      rows_.push_back(row);
      place_digit(arrangement, left, arrangement.size());
      rows_.pop_back();
    }
  }

  void place_stroke(const Arrangement& arrangement, const Columns& columns, std::size_t stroke,
                    Wiring& wiring) {
    if (stroke == Wiring::strokes) {
      accept(wiring);
      return;
    }
    for (const std::size_t column : columns.at(stroke)) {
      if (is_exhausted()) return;
      --budget_;
      if (std::any_of(rows_.begin(), rows_.end(),
                      [&](std::size_t row) { return wiring.uses(arrangement[row][column]); }))
        continue;
      for (std::size_t digit = 0; digit < rows_.size(); ++digit)
        wiring.digits[digit].at(stroke) = arrangement[rows_[digit]][column];
      place_stroke(arrangement, columns, stroke + 1, wiring);
      for (auto& digit : wiring.digits) digit.at(stroke) = no_spot;
    }
  }

  /// Each turn starts every stroke further along its list of spots, which shows what is open.
  void match_strokes_alone() {
    for (std::size_t turn = 0; turn < 8; ++turn) {
      Wiring wiring{std::vector(cells_.size(), Wiring::unwired), active_low_};
      for (std::size_t digit = 0; digit < cells_.size(); ++digit) {
        for (std::size_t stroke = 0; stroke < Wiring::strokes; ++stroke) {
          const std::vector<std::size_t> free = free_spots(wiring, strokes_[digit].at(stroke));
          if (free.empty()) return;
          wiring.digits[digit].at(stroke) = free[turn % free.size()];
        }
      }
      accept(wiring);
    }
  }

  [[nodiscard]] std::vector<std::size_t> free_spots(const Wiring& wiring,
                                                    Signature signature) const {
    std::vector<std::size_t> spots;
    for (std::size_t spot = 0; spot < spots_.size(); ++spot) {
      if (!sightings_.spots[spot].line.empty() && fits(spot, signature) && !wiring.uses(spot))
        spots.push_back(spot);
    }
    return spots;
  }

  /// True if `spot` is on the grid, or the line, that all of the digit's strokes are on.
  [[nodiscard]] bool belongs_to(const Wiring::DigitSpots& digit, std::size_t spot) const {
    const auto all_share = [&](std::string LampSite::*name) {
      return std::all_of(digit.begin(), digit.begin() + Wiring::strokes, [&](std::size_t own) {
        return sightings_.spots[own].*name == sightings_.spots[spot].*name;
      });
    };
    return all_share(&LampSite::grid) || all_share(&LampSite::line);
  }

  void accept(Wiring wiring) {
    for (std::size_t digit = 0; digit < cells_.size(); ++digit) {
      if (sightings_.host_scans && !belongs_to(wiring.digits[digit], wiring.digits[digit][0]))
        return;
      if (!place_mark(wiring, digit, Wiring::point) || !place_mark(wiring, digit, Wiring::colon))
        return;
    }
    share_points(wiring);
    ++style_found_;
    found_.insert(std::move(wiring));
  }

  bool place_mark(Wiring& wiring, std::size_t digit, std::size_t mark) {
    if ((strokes_[digit].at(mark) & used_) == 0) return true;
    std::vector<std::size_t> spots = free_spots(wiring, strokes_[digit].at(mark));
    if (spots.empty()) return false;
    const Wiring::DigitSpots& own = wiring.digits[digit];
    const auto remoteness = [&](std::size_t spot) {
      return std::pair(!belongs_to(own, spot), std::max(spot, own[3]) - std::min(spot, own[3]));
    };
    std::sort(spots.begin(), spots.end(),
              [&](std::size_t a, std::size_t b) { return remoteness(a) < remoteness(b); });
    if (spots.size() > 1 && belongs_to(own, spots[0]) == belongs_to(own, spots[1])) {
      doubts_.insert(
          formatted("several lamps could be the {} of digit {}; a reading with only that one lit "
                    "would settle it",
                    mark == Wiring::point ? "point" : "colon", digit + 1));
    }
    // A scanned digit's lamps are all under its own select; one that is not becomes an icon.
    if (!sightings_.host_scans || belongs_to(own, spots[0]))
      wiring.digits[digit].at(mark) = spots[0];
    return true;
  }

  /// A point found on one digit is in the same place on those that are wired like it.
  void share_points(Wiring& wiring) const {
    for (const Wiring::DigitSpots& source : wiring.digits) {
      if (source[Wiring::point] == no_spot || !belongs_to(source, source[Wiring::point])) continue;
      for (Wiring::DigitSpots& digit : wiring.digits) {
        const std::size_t spot = source[Wiring::point] + digit[0] - source[0];
        const bool alike =
            std::equal(digit.begin(), digit.begin() + Wiring::strokes, source.begin(),
                       [&](std::size_t a, std::size_t b) { return a - digit[0] == b - source[0]; });
        if (alike && digit[Wiring::point] == no_spot && contains(free_spots(wiring, 0), spot))
          digit[Wiring::point] = spot;
      }
    }
  }

  const Sightings& sightings_;
  const std::vector<std::vector<TextCell>>& cells_;
  Signature used_;
  std::vector<Signature> spots_;
  std::vector<DigitSignatures> strokes_;
  bool active_low_ = false;
  std::vector<std::size_t> rows_;
  std::size_t budget_ = 5'000'000;
  std::size_t style_found_ = 0;
  std::set<Wiring> found_;
  std::set<std::string> doubts_;
};

/// The readings without which the rest have a solution.
Names culprits(const Sightings& sightings, const std::vector<Reading>& readings,
               Solutions (Solver::*solve)()) {
  const auto cells = cells_of(readings);
  Names names;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    Solver others(sightings, cells, first_channels(readings.size()) & ~(Signature{1} << i));
    if (!(others.*solve)().wirings.empty())
      names.push_back(
          formatted("{}={}", format_duration(readings[i].time), quote(readings[i].text)));
  }
  return names;
}

}  // namespace

Solutions solve_from_readings(const Sightings& sightings, const std::vector<Reading>& readings) {
  if (readings.size() > 64)
    fail("{} readings is more than the limit of 64; keep those that differ most", readings.size());
  const auto cells = cells_of(readings);
  const Signature all = first_channels(readings.size());
  if (Solutions shared = Solver(sightings, cells, all).shared(); !shared.wirings.empty())
    return shared;

  // Strokes on their own can explain away a mistyped reading, so that is suspected first.
  Solutions separate = Solver(sightings, cells, all).separate();
  Names suspects = separate.wirings.size() != 1 && readings.size() >= 3
                       ? culprits(sightings, readings, &Solver::shared)
                       : Names();
  if (suspects.empty() && !separate.wirings.empty()) {
    if (separate.wirings.size() > 1)
      separate.doubts.emplace_back(
          "the digits do not share their wiring, so each needs readings of its own; check the "
          "readings too");
    return separate;
  }
  if (suspects.empty()) suspects = culprits(sightings, readings, &Solver::separate);
  if (suspects.size() == 1)
    throw NoResult(
        formatted("no wiring fits: the reading {} conflicts with the rest; check its time and text",
                  suspects[0]));
  if (!suspects.empty())
    throw NoResult(
        formatted("no wiring fits: one of the readings {} conflicts with the rest; check their "
                  "times and texts",
                  join(suspects, ", ")));
  throw NoResult(
      "no wiring fits: more than one reading conflicts with the capture; check their times, and "
      "--chip");
}

}  // namespace vfdproto
