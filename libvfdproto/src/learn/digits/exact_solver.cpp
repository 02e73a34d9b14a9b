// Over the readings, each stroke of each digit has a signature: lit or dark in each. So has each
// site. A wiring gives every stroke a site with its signature. Digits that share their wiring pool
// their evidence, which is why three readings can be enough; failing that, each stroke is on its
// own.
#include "learn/digits/exact_solver.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "learn/digits/exact_wiring.hpp"
#include "learn/digits/shape_odds.hpp"
#include "learn/readings.hpp"

namespace vfdproto {
namespace {

using Signature = std::uint64_t;
using DigitSignatures = std::array<Signature, ExactWiring::strokes>;
using OpenColumns = std::array<std::vector<std::size_t>, ExactWiring::strokes>;

constexpr std::size_t most_wirings = 300;

struct Solutions {
  std::vector<ExactWiring> wirings;  ///< Up to a bounded number.
  bool was_cut_short = false;
};

class Solver {
 public:
  /// Only the readings in `used` count.
  Solver(const Sightings& sightings, const ReadCells& cells, Signature used)
      : sightings_(sightings), cells_(cells), used_(used), sites_(sightings.sites.size()) {
    for (std::size_t i = 0; i < sightings.at_times.size(); ++i) {
      for (std::size_t site = 0; site < sites_.size(); ++site)
        sites_[site] |= sightings.at_times[i].lit[site] ? Signature{1} << i : 0;
    }
  }

  Solutions shared(bool may_slide) {
    for (const Arrangement& arrangement : matrix_arrangements(sightings_))
      for_each_style([&] { search(arrangement, false); });
    if (found_.empty() && may_slide && sightings_.sites.size() <= 1024) {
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
  Solutions result() { return {{found_.begin(), found_.end()}, budget_ == 0}; }

  [[nodiscard]] bool fits(std::size_t site, Signature wanted) const {
    return site != no_site && ((sites_[site] ^ wanted) & used_) == 0;
  }

  /// Tries every way to draw the characters that have several shapes.
  template <class Attempt>
  void for_each_style(Attempt attempt) {
    std::map<char32_t, std::size_t> variant;
    for (const auto& digit : cells_) {
      for (const TextCell& cell : digit) variant[cell.character] = 0;
    }
    for (bool more = true; more;) {
      sign_strokes(variant);
      attempt();
      more = false;
      for (auto each = variant.begin(); each != variant.end() && !more; ++each) {
        each->second = (each->second + 1) % plain_font("7seg").shapes_of(each->first).size();
        more = each->second != 0;
      }
    }
  }

  void sign_strokes(const std::map<char32_t, std::size_t>& variant) {
    strokes_.assign(cells_.size(), {});
    for (std::size_t digit = 0; digit < cells_.size(); ++digit) {
      for (std::size_t i = 0; i < cells_[digit].size(); ++i) {
        const TextCell& cell = cells_[digit][i];
        const Shape& shape =
            plain_font("7seg").shapes_of(cell.character)[variant.at(cell.character)];
        for (std::size_t stroke = 0; stroke < ExactWiring::strokes; ++stroke)
          strokes_[digit].at(stroke) |= shape[stroke] ? Signature{1} << i : 0;
      }
    }
  }

  void search(const Arrangement& arrangement, bool first_row_fixed) {
    OpenColumns columns;
    for (auto& list : columns) {
      for (std::size_t column = 0; column < arrangement.width(); ++column) list.push_back(column);
    }
    rows_.clear();
    style_found_ = 0;
    place_digit(arrangement, columns, first_row_fixed ? 1 : arrangement.rows.size());
  }

  [[nodiscard]] bool is_exhausted() const {
    return budget_ == 0 || style_found_ >= most_wirings / 4 || found_.size() >= most_wirings;
  }

  /// Tries each row for the next digit, keeping only the columns that still fit every stroke.
  void place_digit(const Arrangement& arrangement, const OpenColumns& columns,
                   std::size_t row_count) {
    if (rows_.size() == cells_.size()) {
      ExactWiring wiring{std::vector(cells_.size(), ExactWiring::unwired), &sightings_};
      place_stroke(arrangement, columns, 0, wiring);
      return;
    }
    for (std::size_t row = 0; row < row_count && !is_exhausted(); ++row) {
      if (contains(rows_, row)) continue;
      --budget_;
      OpenColumns left;
      bool possible = true;
      for (std::size_t stroke = 0; stroke < ExactWiring::strokes && possible; ++stroke) {
        std::copy_if(columns.at(stroke).begin(), columns.at(stroke).end(),
                     std::back_inserter(left.at(stroke)), [&](std::size_t column) {
                       return fits(arrangement.rows[row][column],
                                   strokes_[rows_.size()].at(stroke));
                     });
        possible = !left.at(stroke).empty();
      }
      // Strokes that look alike so far need as many columns as there are of them.
      const auto has_room = [&](const auto& list) {
        return static_cast<std::size_t>(std::count(left.begin(), left.end(), list)) <= list.size();
      };
      if (!possible || !std::all_of(left.begin(), left.end(), has_room)) continue;
      rows_.push_back(row);
      place_digit(arrangement, left, arrangement.rows.size());
      rows_.pop_back();
    }
  }

  void place_stroke(const Arrangement& arrangement, const OpenColumns& columns, std::size_t stroke,
                    ExactWiring& wiring) {
    if (stroke == ExactWiring::strokes) {
      accept(wiring);
      return;
    }
    for (const std::size_t column : columns.at(stroke)) {
      if (is_exhausted()) return;
      --budget_;
      if (std::any_of(rows_.begin(), rows_.end(),
                      [&](std::size_t row) { return wiring.uses(arrangement.rows[row][column]); }))
        continue;
      for (std::size_t digit = 0; digit < rows_.size(); ++digit)
        wiring.digits[digit].at(stroke) = arrangement.rows[rows_[digit]][column];
      place_stroke(arrangement, columns, stroke + 1, wiring);
      for (auto& digit : wiring.digits) digit.at(stroke) = no_site;
    }
  }

  /// Each turn starts every stroke further along its list of sites, which shows what is open.
  void match_strokes_alone() {
    for (std::size_t turn = 0; turn < 8; ++turn) {
      ExactWiring wiring{std::vector(cells_.size(), ExactWiring::unwired), &sightings_};
      for (std::size_t digit = 0; digit < cells_.size(); ++digit) {
        for (std::size_t stroke = 0; stroke < ExactWiring::strokes; ++stroke) {
          const std::vector<std::size_t> free = free_sites(wiring, strokes_[digit].at(stroke));
          if (free.empty()) return;
          wiring.digits[digit].at(stroke) = free[turn % free.size()];
        }
      }
      accept(wiring);
    }
  }

  [[nodiscard]] std::vector<std::size_t> free_sites(const ExactWiring& wiring,
                                                    Signature signature) const {
    std::vector<std::size_t> sites;
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      if (!sightings_.sites[site].line.empty() && fits(site, signature) && !wiring.uses(site))
        sites.push_back(site);
    }
    return sites;
  }

  /// A scanned digit has all its strokes on one grid, or all on one line.
  [[nodiscard]] bool has_one_select(const ExactWiring::DigitSites& digit) const {
    const auto all_share = [&](std::string LampSite::*name) {
      return std::all_of(digit.begin(), digit.end(), [&](std::size_t own) {
        return sightings_.sites[own].*name == sightings_.sites[digit[0]].*name;
      });
    };
    return all_share(&LampSite::grid) || all_share(&LampSite::line);
  }

  void accept(const ExactWiring& wiring) {
    const auto is_whole = [this](const ExactWiring::DigitSites& digit) {
      return has_one_select(digit);
    };
    if (sightings_.host_scans() &&
        !std::all_of(wiring.digits.begin(), wiring.digits.end(), is_whole))
      return;
    ++style_found_;
    found_.insert(wiring);
  }

  const Sightings& sightings_;
  const ReadCells& cells_;
  Signature used_;
  std::vector<Signature> sites_;
  std::vector<DigitSignatures> strokes_;

  std::vector<std::size_t> rows_;
  std::size_t budget_ = 5'000'000;
  std::size_t style_found_ = 0;
  std::set<ExactWiring> found_;
};

enum class Sharing { in_rows, anyhow, none };

Solutions solve(std::span<const Sightings> polarities, const ReadCells& cells, Signature used,
                Sharing sharing) {
  Solutions all;
  for (const Sightings& sightings : polarities) {
    Solver solver(sightings, cells, used);
    const Solutions own =
        sharing == Sharing::none ? solver.separate() : solver.shared(sharing == Sharing::anyhow);
    all.wirings.insert(all.wirings.end(), own.wirings.begin(), own.wirings.end());
    all.was_cut_short |= own.was_cut_short;
  }
  return all;
}

WiredPanel panel_from(const Solutions& solutions) {
  WiredPanel panel = likeliest_of(solutions.wirings);
  if (solutions.was_cut_short)
    panel.doubts.emplace_back("the search was cut short, so other wirings may fit");
  return panel;
}

/// The readings without which the rest have a solution.
std::vector<Reading> culprits(std::span<const Sightings> polarities, const ReadCells& cells,
                              const std::vector<Reading>& readings, Sharing sharing) {
  std::vector<Reading> found;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (!solve(polarities, cells, first_channels(readings.size()) & ~(Signature{1} << i), sharing)
             .wirings.empty())
      found.push_back(readings[i]);
  }
  return found;
}

}  // namespace

std::optional<WiredPanel> solve_shared_exactly(std::span<const Sightings> polarities,
                                               const ReadCells& cells) {
  for (const Sharing sharing : {Sharing::in_rows, Sharing::anyhow}) {
    const Solutions solutions =
        solve(polarities, cells, first_channels(cells.front().size()), sharing);
    if (!solutions.wirings.empty()) return panel_from(solutions);
  }
  return std::nullopt;
}

WiredPanel solve_apart_or_blame(std::span<const Sightings> polarities, const ReadCells& cells,
                                const std::vector<Reading>& readings) {
  // Strokes on their own can explain away a mistyped reading, so that is suspected first.
  const Solutions apart = solve(polarities, cells, first_channels(readings.size()), Sharing::none);
  if (apart.wirings.size() != 1 && readings.size() >= 3) {
    if (const auto suspects = culprits(polarities, cells, readings, Sharing::anyhow);
        !suspects.empty())
      blame(suspects);
  }
  if (apart.wirings.empty()) blame(culprits(polarities, cells, readings, Sharing::none));
  WiredPanel panel = panel_from(apart);
  if (apart.wirings.size() > 1)
    panel.doubts.emplace_back(
        "the digits do not share their wiring, so each needs readings of its own; check the "
        "readings too");
  return panel;
}

}  // namespace vfdproto
