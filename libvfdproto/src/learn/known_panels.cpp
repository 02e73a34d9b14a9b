#include "learn/known_panels.hpp"

#include <algorithm>

#include <set>
#include <unordered_set>
#include "base/embedded.hpp"
#include "base/strings.hpp"
#include "board/panel_parser.hpp"
#include "io/json_reader.hpp"
#include "learn/language.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

struct BuiltInBoard {
  std::string name;
  Names chips;
  Json panel;
};

/// Those of one bus.
const std::vector<BuiltInBoard>& built_in_boards() {
  static const std::vector<BuiltInBoard> all = [] {
    std::vector<BuiltInBoard> boards;
    for (const std::string& name : board_names()) {
      const Json file =
          parse_json(embedded_text(formatted("boards/{}.json", name)).value_or(""), name);
      Names chips;
      for (const Json& entry : file["chips"].list()) {
        const bool is_plain = entry.find("options") == nullptr &&
                              entry["name"].text == formatted("u{}", chips.size() + 1) &&
                              (entry.find("after") != nullptr) == !chips.empty();
        chips.push_back(is_plain ? entry["chip"].text : "");
      }
      boards.push_back({name, chips, file["panel"]});
    }
    return boards;
  }();
  return all;
}

struct Trial {
  FoundPanel found;
  std::size_t odd_shapes = 0;
  std::size_t gaps = 0;  ///< Digits that are always dark, between lit ones.
};

Trial try_panel(const Replay& replay, const ProbedBoard& probed, FoundPanel found) {
  const ProbedBoard own = found.section ? with_panel({probed.board, probed.pins},
                                                     read_panel(*found.section, *probed.board))
                                        : probed;
  const Panel& panel = own.board->panel;
  Trial trial{std::move(found)};
  std::unordered_set<Shape> odd;
  std::string lit(panel.digits.size(), ' ');
  for (const Snapshot& shown : showings_of(replay, own).lasting) {
    trial.found.texts.push_back(read_text(panel, shown.lamps));
    for (std::size_t i = 0; i < panel.digits.size(); ++i) {
      const Shape shape = shape_in(panel.digits[i], shown.lamps).value_or(Shape());
      const std::u32string_view readings = panel.digits[i].font->readings_of(shape);
      const char32_t read =
          readings.empty() ? panel.digits[i].font->nearest_to(shape) : readings[0];
      if (shape.any()) lit[i] = '#';
      if (shape.any() && read != U'-' && read != U'_' && read != U'°' &&
          by_shape(std::string(1, static_cast<char>(read))).empty())
        odd.insert(shape);
    }
  }
  trial.odd_shapes = odd.size();
  trial.gaps = static_cast<std::size_t>(std::count(trim(lit).begin(), trim(lit).end(), ' '));
  return trial;
}

std::set<std::string> letters_of(const Names& texts, bool in_any_order = false) {
  std::set<std::string> all;
  for (const std::string& text : texts) {
    std::string letters = by_shape(text);
    if (in_any_order) std::sort(letters.begin(), letters.end());
    if (!letters.empty()) all.insert(letters);
  }
  return all;
}

/// Two passes may each keep a half-written picture that the other drops.
bool read_the_same(const std::set<std::string>& a, const std::set<std::string>& b) {
  const auto shared = static_cast<std::size_t>(
      std::count_if(a.begin(), a.end(), [&](const std::string& text) { return b.contains(text); }));
  return shared > 0 && 5 * shared >= 4 * std::min(a.size(), b.size());
}

std::vector<Trial> try_known_panels(const Replay& replay, const ProbedBoard& probed) {
  Names chips;
  for (const BoardChip& part : probed.board->chips) chips.push_back(part.chip.name);
  std::vector<Trial> trials;
  if (probed.board->panel_assumed) trials.push_back(try_panel(replay, probed, {}));
  for (const BuiltInBoard& board : built_in_boards()) {
    if (board.chips == chips)
      trials.push_back(
          try_panel(replay, probed, {.section = board.panel, .board_name = board.name}));
  }
  std::stable_sort(trials.begin(), trials.end(), [](const Trial& a, const Trial& b) {
    return std::pair(a.odd_shapes, a.gaps) < std::pair(b.odd_shapes, b.gaps);
  });
  return trials;
}

}  // namespace

bool has_built_in_board(const Names& chips) {
  return std::any_of(built_in_boards().begin(), built_in_boards().end(),
                     [&](const BuiltInBoard& board) { return board.chips == chips; });
}

std::optional<FoundPanel> prefer_known_panel(const Replay& replay, const ProbedBoard& probed,
                                             std::optional<FoundPanel> solved) {
  std::vector<Trial> trials = try_known_panels(replay, probed);
  const auto solved_letters = letters_of(solved ? solved->texts : Names());
  for (const Trial& trial : trials) {
    if (!solved || !read_the_same(letters_of(trial.found.texts), solved_letters)) continue;
    solved->section = trial.found.section;
    solved->board_name = trial.found.board_name;
    return solved;
  }
  if (solved && solved->doubts.empty()) return solved;
  for (Trial& trial : trials) {
    const std::size_t plain = distinct_letters_and_figures(trial.found.texts);
    const bool is_as_full =
        !solved || !solved->reads || plain >= distinct_letters_and_figures(solved->texts);
    const bool is_as_likely =
        !solved || !solved->reads || text_odds(trial.found.texts) + 1.5 >= text_odds(solved->texts);
    // The solver saw this wiring too, and had its reasons for another order.
    const bool is_reordered =
        solved && solved->reads &&
        read_the_same(letters_of(trial.found.texts, true), letters_of(solved->texts, true));
    if (trial.odd_shapes > 0 || plain < 2 || !is_as_full || !is_as_likely || is_reordered ||
        (solved && solved->reads && !trial.found.section))
      continue;
    trial.found.odds = solved ? std::max(solved->odds, 0.0) : 0;
    trial.found.reads = solved && solved->reads;
    trial.found.doubts = {
        "the wiring is assumed to be the usual one, which the few shapes on show agree with"};
    return trial.found;
  }
  return solved;
}

}  // namespace vfdproto
