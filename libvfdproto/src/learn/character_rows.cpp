#include "learn/character_rows.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "chip/catalog.hpp"
#include "learn/language.hpp"

namespace vfdproto {
namespace {

using Rows = std::vector<std::vector<std::uint8_t>>;

Rows usual_rows(const Json& panel) {
  Rows rows;
  for (const Json& row : panel["characters"].list()) rows.push_back(row.hex_runs());
  return rows;
}

bool is_plain(char c) { return is_letter(c) || is_digit(c); }

/// All that a character chip showed, in ASCII, by address.
class Screens {
 public:
  Screens(const Chip& chip, const Showings& showings) : used_(chip.characters.size) {
    for (const Snapshot& shown : showings.lasting) {
      std::string& screen = screens_.emplace_back();
      for (std::size_t address = 0; address < used_.size(); ++address) {
        const auto code = code_at(chip, shown, address);
        const char32_t character = code ? chip.characters.codes.at(*code) : U' ';
        const bool is_glyph = code && character == 0 && chip.characters.glyphs.shown_by(*code);
        screen +=
            is_glyph
                ? '#'
                : (character == 0 ? '?' : (character >= 0x80 ? '~' : static_cast<char>(character)));
        used_[address] = used_[address] || screen.back() != ' ';
      }
      was_shifted |= shown.chips[0].settings.shift.value_or(0) != 0;
    }
  }

  [[nodiscard]] Names texts(const Rows& rows) const {
    Names all;
    for (const std::string& screen : screens_) {
      for (const auto& row : rows) {
        std::string& text = all.emplace_back();
        for (const std::uint8_t address : row) text += screen[address];
      }
    }
    return all;
  }

  /// The addresses that showed something, and are not in `rows`.
  [[nodiscard]] std::vector<std::uint8_t> left_out_by(const Rows& rows) const {
    std::vector<std::uint8_t> left;
    for (std::size_t address = 0; address < used_.size(); ++address) {
      if (used_[address] && std::none_of(rows.begin(), rows.end(),
                                         [&](const auto& row) { return contains(row, address); }))
        left.push_back(static_cast<std::uint8_t>(address));
    }
    return left;
  }

  /// Texts begin at the starts of rows, and no word runs on over a row's end.
  [[nodiscard]] double odds_of(const Rows& rows) const {
    double odds = -5 * static_cast<double>(left_out_by(rows).size());
    for (const auto& row : rows) {
      const auto cuts = [&](const std::string& screen) {
        return row.back() + 1U < screen.size() && is_plain(screen[row.back()]) &&
               is_plain(screen[row.back() + 1U]);
      };
      const auto begins = [&](const std::string& screen) {
        return row[0] > 0 && screen[row[0]] != ' ' && screen[row[0] - 1U] == ' ';
      };
      odds += (std::any_of(screens_.begin(), screens_.end(), begins) ? 1 : 0) -
              (std::any_of(screens_.begin(), screens_.end(), cuts) ? 1.5 : 0) -
              static_cast<double>(row.size()) / 100;
    }
    return odds;
  }

  bool was_shifted = false;

 private:
  Names screens_;
  std::vector<bool> used_;
};

/// The bus never tells the size of the glass, but where the text goes does.
Rows choose_size(const Chip& chip, const Screens& screens, FoundPanel& found) {
  Rows best = usual_rows(chip.characters.usual_panel);
  if (screens.left_out_by(best).empty()) return best;
  double best_odds = screens.odds_of(best);
  for (const Json& size : chip.description["options"]["size"]["values"].members()) {
    const Json& patch = size.optional("characters");
    if (screens.was_shifted || patch.items.size() != 1 || patch.find("usual_panel") == nullptr)
      continue;
    const Rows rows = usual_rows(patch["usual_panel"]);
    // Of the larger sizes, 20 columns are by far the commonest.
    const double odds = screens.odds_of(rows) - (rows[0].size() == 20 ? 0 : 1.2);
    if (odds <= best_odds) continue;
    best_odds = odds;
    best = rows;
    found.options["size"] = size.key;
  }
  found.doubts.push_back(formatted(
      "the size of the glass is a guess, {}x{}; give another with --option size=", best[0].size(),
      best.size()));
  return best;
}

/// One row, which may be longer than usual, and run either way.
Rows choose_row(const Chip& chip, const Screens& screens, FoundPanel& found) {
  const Rows usual = usual_rows(chip.characters.usual_panel);
  Rows rows = usual;
  const std::vector<std::uint8_t> beyond = screens.left_out_by(rows);
  const bool rises = rows[0].front() < rows[0].back();
  while (rises && !beyond.empty() && rows[0].back() < beyond.back())
    rows[0].push_back(rows[0].back() + 1);
  Rows mirrored = rows;
  std::reverse(mirrored[0].begin(), mirrored[0].end());
  const double lead = text_odds(screens.texts(rows)) + 1 - text_odds(screens.texts(mirrored));
  if (lead < 0) rows = mirrored;
  if (std::abs(lead) < 3)
    found.doubts.emplace_back(
        "the text may be backwards; a reading, given to learn with --saw, would settle it");
  if (rows != usual) found.section = rows_section(rows);
  return rows;
}

}  // namespace

std::optional<std::uint8_t> code_at(const Chip& chip, const Snapshot& shown, std::size_t address) {
  const auto bits = std::span(shown.cells).subspan(chip.first_character_cell() + 8 * address, 8);
  if (contains(bits, Cell::unseen)) return std::nullopt;
  return contains(bits, Cell::undriven) ? chip.characters.blank : byte_of(bits);
}

Json rows_section(const Rows& rows) {
  Names texts;
  for (const auto& row : rows) {
    Names runs;
    for (std::size_t first = 0, last = 0; first < row.size(); first = ++last) {
      const int step = first + 1 < row.size() ? row[first + 1] - row[first] : 0;
      while (std::abs(step) == 1 && last + 1 < row.size() && row[last + 1] - row[last] == step)
        ++last;
      runs.push_back(last == first ? formatted("{:02X}", row[first])
                                   : formatted("{:02X}..{:02X}", row[first], row[last]));
    }
    texts.push_back(join(runs, " "));
  }
  return Json::object().set("characters", Json::of(texts));
}

FoundPanel guess_characters(const Replay& replay, const ProbedBoard& probed) {
  const Chip& chip = probed.board->chips[0].chip;
  const Screens screens(chip, showings_of(replay, probed));
  FoundPanel found;
  const bool has_sizes = contains(option_names(chip.description), "size");
  const bool is_told =
      probed.board->source["chips"].items[0].optional("options").find("size") != nullptr;
  const Rows rows =
      is_told ? usual_rows(chip.characters.usual_panel)
              : (has_sizes ? choose_size(chip, screens, found) : choose_row(chip, screens, found));
  found.texts = screens.texts(rows);
  if (has_sizes && !is_told && !replay.is_whole && found.doubts.empty())
    found.doubts.emplace_back(
        "the size of the glass is judged from the capture's start; give it with --option size=");

  const std::string all = join(found.texts, "");
  std::set<char> odd;
  std::copy_if(all.begin(), all.end(), std::inserter(odd, odd.end()), [](char c) {
    return !is_plain(c) && !contains(std::string_view(" .,:-#%/!+='"), c);
  });
  const auto unread = std::count(all.begin(), all.end(), '?');
  const auto plain = static_cast<double>(distinct_letters_and_figures(found.texts));
  const bool is_legible = 8 * (unread + std::count(all.begin(), all.end(), '~')) <=
                              std::count_if(all.begin(), all.end(), is_plain) &&
                          3 * static_cast<double>(odd.size()) <= plain;
  found.odds =
      (is_legible ? 1.2 : 0.2) * plain + text_odds(found.texts) - static_cast<double>(odd.size());
  found.reads = is_legible && plain >= 4 && text_odds(found.texts) >= 2;
  if (!is_legible || plain < 2 || unread > 0)
    found.doubts.emplace_back(
        "the codes are not all plain text, so the chip may have a character set of its own; give "
        "learn readings with --saw");
  return found;
}

}  // namespace vfdproto
