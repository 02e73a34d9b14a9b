// Finds the addresses and the codes of a character chip from readings.
#include <algorithm>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "learn/assignment.hpp"
#include "learn/character_rows.hpp"
#include "learn/readings.hpp"

namespace vfdproto {
namespace {

using Addresses = std::vector<std::uint8_t>;

/// One row of the glass: for each place, what each reading has there.
using TypedRow = std::vector<std::u32string>;

std::vector<TypedRow> typed_rows(const std::vector<Reading>& readings, bool has_marks) {
  std::vector<TypedRow> rows;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const std::string text = replaced(readings[i].text, "\\n", "\n");
    const auto lines = rows_of(text);
    rows.resize(std::max(rows.size(), lines.size()));
    for (std::size_t row = 0; row < lines.size(); ++row) {
      std::u32string characters = characters_of(lines[row]);
      if (has_marks) std::erase_if(characters, [](char32_t c) { return c == U'.' || c == U','; });
      rows[row].resize(std::max(rows[row].size(), characters.size()),
                       std::u32string(readings.size(), U' '));
      for (std::size_t place = 0; place < characters.size(); ++place)
        rows[row][place][i] = characters[place];
    }
  }
  std::erase(rows, TypedRow());
  if (rows.empty()) fail("every reading is blank; give one that shows some characters");
  return rows;
}

/// What the readings say that each code shows.
struct CodeBook {
  std::map<std::uint8_t, char32_t> characters;
  std::vector<std::size_t>
      conflicts;       ///< The reading of each place that disagrees with an earlier one.
  int agreements = 0;  ///< With the chip's own character set, or with an earlier place.

  [[nodiscard]] int worth() const { return agreements - 10 * static_cast<int>(conflicts.size()); }
};

class AddressSolver {
 public:
  AddressSolver(const Chip& chip, const Showings& showings)
      : chip_(chip),
        showings_(showings),
        free_(chip.characters.layouts[chip.characters.usual_layout].addresses()) {}

  /// The best run of addresses, either way round; or else the best address for each place.
  Addresses place(const TypedRow& row) {
    if (row.size() > free_.size())
      fail("a reading has more characters than the {} has room for; shorten it", chip_.name);
    std::vector<Addresses> choices;
    for (const bool backwards : {false, true}) {
      for (std::size_t first = 0; first + row.size() <= free_.size(); ++first) {
        const auto run = std::span(free_).subspan(first, row.size());
        choices.push_back(backwards ? Addresses(run.rbegin(), run.rend())
                                    : Addresses(run.begin(), run.end()));
      }
    }
    choices.push_back(scattered(row));
    std::vector<int> worths;
    worths.reserve(choices.size());
    for (const Addresses& choice : choices) worths.push_back(with(row, choice).worth());
    worths.back() -= 2;
    const auto best = std::max_element(worths.begin(), worths.end());
    is_open |= std::count(worths.begin(), worths.end(), *best) > 1;
    Addresses chosen = choices[static_cast<std::size_t>(best - worths.begin())];
    book = with(row, chosen);
    std::erase_if(free_, [&](std::uint8_t address) { return contains(chosen, address); });
    return chosen;
  }

  CodeBook book;
  bool is_open = false;

 private:
  [[nodiscard]] std::uint8_t code_in(std::size_t reading, std::uint8_t address) const {
    return code_at(chip_, showings_.at_times[reading], address).value_or(chip_.characters.blank);
  }

  [[nodiscard]] CodeBook with(const TypedRow& row, const Addresses& addresses) const {
    CodeBook next = book;
    for (std::size_t reading = 0; reading < row[0].size(); ++reading) {
      for (std::size_t place = 0; place < row.size(); ++place) {
        const std::uint8_t code = code_in(reading, addresses[place]);
        const char32_t typed = row[place][reading];
        const char32_t own = chip_.characters.codes.at(code);
        // The host may redraw a glyph between two readings.
        if (own == 0 && chip_.characters.glyphs.shown_by(code)) continue;
        const auto [entry, is_new] = next.characters.emplace(code, typed);
        if (entry->second != typed || (code == chip_.characters.blank && typed != U' '))
          next.conflicts.push_back(reading);
        next.agreements += own == typed ? 2 : (!is_new && entry->second == typed ? 1 : 0);
      }
    }
    return next;
  }

  [[nodiscard]] Addresses scattered(const TypedRow& row) const {
    Costs costs(row.size(), std::vector<double>(free_.size()));
    for (std::size_t i = 0; i < row.size() * free_.size(); ++i) {
      for (std::size_t reading = 0; reading < row[0].size(); ++reading)
        costs[i % row.size()][i / row.size()] +=
            chip_.characters.codes.at(code_in(reading, free_[i / row.size()])) ==
                    row[i % row.size()][reading]
                ? 0
                : 1;
    }
    Addresses addresses;
    for (const std::size_t index : cheapest_assignment(costs)) addresses.push_back(free_[index]);
    return addresses;
  }

  const Chip& chip_;
  const Showings& showings_;
  Addresses free_;
};

}  // namespace

FoundPanel learn_characters(const Replay& replay, const ProbedBoard& probed,
                            const std::vector<Reading>& readings) {
  const Chip& chip = probed.board->chips[0].chip;
  const Showings showings = showings_of(replay, probed, times_of(readings));
  if (showings.lasting.empty())
    throw NoResult(formatted("{}: nothing was decoded to learn from; check --chip and --pins",
                             replay.info.file));
  AddressSolver solver(chip, showings);
  std::vector<Addresses> rows;
  for (const TypedRow& row : typed_rows(readings, chip.characters.has_marks))
    rows.push_back(solver.place(row));
  std::vector<Reading> suspects;
  for (const std::size_t reading :
       std::set(solver.book.conflicts.begin(), solver.book.conflicts.end()))
    suspects.push_back(readings[reading]);
  if (!suspects.empty()) blame(suspects);

  FoundPanel found{.section = rows_section(rows)};
  Json codes = Json::object();
  for (const auto& [code, character] : solver.book.characters) {
    std::string text;
    append_utf8(text, character);
    if (chip.characters.codes.at(code) != character)
      codes.set(formatted("{:02X}", code), Json::of(text));
  }
  if (!codes.items.empty()) {
    found.section->set("codes", codes);
    found.doubts.push_back(
        formatted("the readings change {} of the chip's character set; any other that differs is "
                  "not known yet",
                  counted(codes.items.size(), "code")));
  }
  if (solver.is_open)
    found.doubts.emplace_back(
        "ambiguous: several orders of addresses fit, and this one is a guess; a reading that fills "
        "every place would settle it");
  return found;
}

}  // namespace vfdproto
