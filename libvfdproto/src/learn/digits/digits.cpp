#include "learn/digits/digits.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "learn/digits/digit_order.hpp"
#include "learn/digits/dot_solver.hpp"
#include "learn/digits/exact_solver.hpp"
#include "learn/digits/font_solver.hpp"
#include "learn/digits/shape_odds.hpp"
#include "learn/language.hpp"
#include "learn/readings.hpp"

namespace vfdproto {
namespace {

FoundPanel found_from(const WiredPanel& panel) {
  FoundPanel found{
      .section = panel_section(panel), .texts = panel.texts(), .doubts = panel.sightings->doubts};
  found.doubts.insert(found.doubts.end(), panel.doubts.begin(), panel.doubts.end());
  return found;
}

std::size_t lit_digit_count(const Names& texts) {
  std::size_t most = 0;
  for (const std::string& text : texts) most = std::max(most, by_shape(text).size());
  return most;
}

/// Some wiring makes letters of almost anything, but they do not spell.
bool makes_sense(const Names& texts) {
  const std::string all = join(texts, "");
  return std::count_if(all.begin(), all.end(), is_digit) >=
             std::count_if(all.begin(), all.end(), is_letter) ||
         text_odds(texts) >= 3;
}

/// A scan is evidence by itself, so less is asked of its shapes.
bool is_clear_scan(const WiredPanel& panel) {
  const auto lit = std::count_if(panel.sightings->driven.begin(), panel.sightings->driven.end(),
                                 [](bool driven) { return driven; });
  return panel.sightings->scan_order.size() >= 4 && panel.digits.size() >= 4 && lit >= 12 &&
         panel.sightings->doubts.size() <= 2;
}

/// The readings, split over digits.
struct SplitReadings {
  SplitReadings(const std::vector<Reading>& readings, bool digits_have_marks) {
    const std::vector<std::size_t> lamps(9, digits_have_marks ? 0 : Digit::unwired);
    const Panel any{.digits = {{std::make_shared<Font>(plain_font("7seg").type()), lamps}}};
    for (std::size_t i = 0; i < readings.size(); ++i) {
      const std::vector<TextCell> cells = split_text(any, readings[i].text);
      all.resize(std::max(all.size(), cells.size()), std::vector<TextCell>(readings.size()));
      for (std::size_t digit = 0; digit < cells.size(); ++digit) all[digit][i] = cells[digit];
    }
    for (std::size_t digit = 0; digit < all.size(); ++digit) {
      if (std::all_of(all[digit].begin(), all[digit].end(),
                      [](const TextCell& cell) { return cell.character == U' '; }))
        continue;
      lit.push_back(all[digit]);
      places.push_back(digit);
    }
    if (lit.empty()) fail("every reading is blank; give one that lights the digits");
  }

  [[nodiscard]] bool suit(const Font& font) const {
    return std::all_of(lit.begin(), lit.end(), [&](const std::vector<TextCell>& digit) {
      return std::none_of(digit.begin(), digit.end(), [&](const TextCell& cell) {
        return font.shapes_of(cell.character).empty();
      });
    });
  }

  ReadCells all;
  ReadCells lit;                    ///< Of the digits that some reading lights,
  std::vector<std::size_t> places;  ///< and where those are among all.
};

/// The same digit, `step` sites further on. Empty if those are taken, have no pin, or were lit.
std::optional<WiredDigit> moved(const WiredPanel& panel, WiredDigit digit, std::ptrdiff_t step) {
  const Sightings& sightings = *panel.sightings;
  const auto has_pin = [&](std::size_t site) {
    return site < sightings.sites.size() && !sightings.sites[site].line.empty();
  };
  for (std::size_t& site : digit.row)
    site = site != no_site && has_pin(site + static_cast<std::size_t>(step))
               ? site + static_cast<std::size_t>(step)
               : no_site;
  for (auto& sites : digit.segments) {
    for (std::size_t& site : sites) {
      site += static_cast<std::size_t>(step);
      const auto lights = [&](const Sighting& seen) { return seen.lit[site]; };
      if (!has_pin(site) || panel.uses(site) ||
          std::any_of(sightings.at_times.begin(), sightings.at_times.end(), lights))
        return std::nullopt;
    }
  }
  return digit;
}

/// A digit that no reading lights goes where its neighbours' spacing puts it, or else on a free
/// grid. Returns the cells of the digits that the panel then has.
ReadCells add_dark_digits(WiredPanel& panel, const SplitReadings& split) {
  const std::vector<WiredDigit> lit = panel.digits;
  const auto site_of = [&](std::size_t digit) {
    return static_cast<std::ptrdiff_t>(
        std::find_if(lit[digit].segments.begin(), lit[digit].segments.end(), [](const auto& sites) {
          return !sites.empty();
        })->front());
  };
  const auto apart = [&](std::size_t place) {
    return static_cast<std::ptrdiff_t>(place) - static_cast<std::ptrdiff_t>(split.places[0]);
  };
  std::ptrdiff_t spacing = lit.size() > 1 ? (site_of(1) - site_of(0)) / apart(split.places[1]) : 0;
  for (std::size_t i = 1; i < lit.size(); ++i)
    spacing = site_of(i) - site_of(0) == spacing * apart(split.places[i]) ? spacing : 0;
  ReadCells cells = split.lit;
  for (std::size_t place = 0, at = 0; place < split.all.size(); ++place) {
    if (contains(split.places, place)) {
      ++at;
      continue;
    }
    std::optional<WiredDigit> dark =
        spacing != 0 ? moved(panel, lit[0], spacing * apart(place)) : std::nullopt;
    const bool is_guess = !dark;
    const auto columns = static_cast<std::ptrdiff_t>(panel.sightings->columns);
    for (std::ptrdiff_t row = 0;
         !dark && row < static_cast<std::ptrdiff_t>(panel.sightings->rows()); ++row)
      dark = moved(panel, lit[0], (row - site_of(0) / columns) * columns);
    if (is_guess)
      panel.doubts.push_back(formatted("no reading lights digit {}, so {}", place + 1,
                                       dark ? "its grid is a guess" : "it is left out"));
    if (!dark) continue;
    panel.digits.insert(panel.digits.begin() + static_cast<std::ptrdiff_t>(at), *dark);
    cells.insert(cells.begin() + static_cast<std::ptrdiff_t>(at++), split.all[place]);
  }
  return cells;
}

bool has_every_digit(const WiredPanel& panel) {
  return std::all_of(panel.digits.begin(), panel.digits.end(), [](const WiredDigit& digit) {
    return std::any_of(digit.segments.begin(), digit.segments.end(),
                       [](const auto& sites) { return !sites.empty(); });
  });
}

/// A wrong wiring can be made to fit by calling every shape the host's own.
bool is_mostly_our_font(const WiredPanel& panel, const std::vector<Reading>& readings) {
  Names texts;
  for (const Reading& reading : readings) texts.push_back(reading.text);
  const auto is_new = [&](const auto& own) {
    return panel.font->readings_of(own.second).empty() &&
           panel.font->nearest_to(own.second) != own.first;
  };
  return 5 * static_cast<std::size_t>(
                 std::count_if(panel.own_shapes.begin(), panel.own_shapes.end(), is_new)) <=
         2 * distinct_letters_and_figures(texts);
}

WiredPanel solve_strokes(std::span<const Sightings> polarities, const SplitReadings& split,
                         const std::vector<Reading>& readings) {
  std::optional<WiredPanel> tolerant = solve_in_any_font(polarities, split.lit);
  if (tolerant && !has_every_digit(*tolerant)) tolerant.reset();
  const auto conflict = tolerant ? learn_font(*tolerant, split.lit) : std::nullopt;
  const bool is_believable = tolerant && !conflict && is_mostly_our_font(*tolerant, readings);
  const bool is_wide = tolerant && tolerant->type().strokes() > 7;
  if (is_believable && is_wide) return *tolerant;
  if (split.suit(plain_font("7seg"))) {
    if (auto exact = solve_shared_exactly(polarities, split.lit)) {
      learn_font(*exact, split.lit);
      return *exact;
    }
  }
  if (is_believable) return *tolerant;
  if (conflict && is_wide && tolerant->doubts.empty()) blame({readings[*conflict]});
  if (!split.suit(plain_font("7seg"))) blame({});
  return solve_apart_or_blame(polarities, split.lit, readings);
}

}  // namespace

std::optional<FoundPanel> guess_digits(const Replay& replay, const ProbedBoard& probed) {
  const std::vector<Sightings> polarities = collect_sightings(replay, probed);
  std::optional<ShapeSolution> solution = solve_dots_from_shapes(polarities);
  if (!solution) solution = solve_from_shapes(polarities);
  if (!solution) return std::nullopt;
  WiredPanel& panel = solution->panel;
  order_digits(panel);
  wire_other_sites(panel);
  FoundPanel found = found_from(panel);
  // Of two chips that fit, the right one shows more digits.
  found.odds = solution->odds + 1.5 * static_cast<double>(lit_digit_count(found.texts));
  found.odds += (is_clear_scan(panel) ? 8 : 0) - (panel.sightings->is_hectic ? 8 : 0);
  found.reads = (solution->reads || is_clear_scan(panel)) &&
                (found.doubts.empty() || makes_sense(found.texts));
  return found;
}

FoundPanel learn_digits(const Replay& replay, const ProbedBoard& probed,
                        const std::vector<Reading>& readings) {
  const std::vector<Sightings> polarities = collect_sightings(replay, probed, times_of(readings));
  if (polarities.empty())
    throw NoResult(formatted("{}: nothing was decoded to learn from; check --chip and --pins",
                             replay.info.file));
  const SplitReadings as_dots(readings, false);
  std::optional<WiredPanel> dots = solve_dots_from_readings(polarities, as_dots.lit);
  if (const auto conflict = dots ? learn_font(*dots, as_dots.lit) : std::nullopt)
    blame({readings[*conflict]});
  const SplitReadings split = dots ? as_dots : SplitReadings(readings, true);
  WiredPanel panel = dots ? *dots : solve_strokes(polarities, split, readings);
  if (const auto conflict = wire_read_marks(panel, add_dark_digits(panel, split)))
    blame({readings[*conflict]});
  wire_other_sites(panel);
  return found_from(panel);
}

}  // namespace vfdproto
