#include "learn/dot_modules.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "board/panel_parser.hpp"
#include "learn/language.hpp"
#include "learn/readings.hpp"
#include "panel/dot_field.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_samples = 12;

std::vector<Json> mountings_of(const BoardModel& board) {
  const MatrixSpec& matrix = board.chips[0].chip.matrix;
  Names chips;
  for (const BoardChip& part : board.chips) chips.push_back(part.name);
  std::vector<Json> all;
  for (std::size_t way = 0; way < (chips.size() > 1 ? 16U : 8U); ++way) {
    Json modules = Json::array();
    modules.items.push_back(Json::of(way < 8 ? Names(chips.rbegin(), chips.rend()) : chips));
    Json dots =
        Json::object()
            .set("rows", Json::of(matrix.grids))
            .set("columns", Json::of(Names(matrix.segments.rbegin(), matrix.segments.rend())));
    dots.set("modules", modules);
    if (way % 4 != 0) dots.set("rotate", Json::number(static_cast<std::int64_t>(way % 4 * 90)));
    if (way % 8 >= 4) dots.set("mirror", Json::boolean(true));
    all.push_back(Json::object().set("dots", dots));
  }
  return all;
}

std::string text_of(const Panel& panel, const Snapshot& shown) {
  Picture picture;
  panel.light(shown.cells, picture);
  std::replace(picture.begin(), picture.end(), Cell::unseen, Cell::low);
  return read_field_text(panel.field, picture).value_or("???");
}

bool could_be_dots(const BoardModel& board, const Showings& showings) {
  const MatrixSpec& matrix = board.chips[0].chip.matrix;
  const auto is_alike = [&](const BoardChip& part) {
    return part.chip.name == board.chips[0].chip.name && part.chip.unbonded.empty();
  };
  const auto is_scanned_whole = [](const Snapshot& shown) {
    return shown.chips[0].settings.grids.value_or(8) >= 7 &&
           shown.chips[0].settings.decode_mask.value_or(0) == 0;
  };
  return matrix.counts_grids && matrix.grids.size() % 8 == 0 && matrix.segments.size() % 8 == 0 &&
         std::all_of(board.chips.begin(), board.chips.end(), is_alike) &&
         !showings.lasting.empty() && is_scanned_whole(showings.lasting.back());
}

}  // namespace

std::optional<FoundPanel> find_dot_modules(const Replay& replay, const ProbedBoard& probed,
                                           const std::vector<Reading>& readings) {
  if (probed.board->chips.empty() || !probed.board->chips[0].chip.has_settings())
    return std::nullopt;
  const Showings showings = showings_of(replay, probed, times_of(readings));
  if (!could_be_dots(*probed.board, showings)) return std::nullopt;
  std::vector<FoundPanel> found;
  for (Json& section : mountings_of(*probed.board)) {
    const Panel panel = read_panel(section, *probed.board);
    const auto is_seen = [&](const Reading& reading, const Snapshot& shown) {
      return by_shape(reading.text) == by_shape(text_of(panel, shown));
    };
    if (!std::equal(readings.begin(), readings.end(), showings.at_times.begin(), is_seen)) continue;
    FoundPanel& own = found.emplace_back(FoundPanel{.section = std::move(section)});
    const std::size_t step = showings.lasting.size() / most_samples + 1;
    for (std::size_t i = 0; i < showings.lasting.size(); i += step)
      own.texts.push_back(text_of(panel, showings.lasting[i]));
    const std::string all = join(own.texts, "");
    const auto plain = static_cast<double>(distinct_letters_and_figures(own.texts));
    const auto unread = std::count(all.begin(), all.end(), '?');
    own.odds = 5 * plain + text_odds(own.texts) - 1.5 * static_cast<double>(unread) - 4;
    own.reads = !readings.empty() || (plain >= 3 && 2 * unread <= std::ssize(by_shape(all)));
    if (readings.empty() && (plain < 6 || unread > 0))
      own.doubts.emplace_back("some shapes are in no font of ours, and may be misread");
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const FoundPanel& a, const FoundPanel& b) { return a.odds > b.odds; });
  if (found.empty() || !found[0].reads) return std::nullopt;
  if (found.size() > 1 && found[1].odds > found[0].odds - 5)
    found[0].doubts.emplace_back("the modules may be mounted another way round");
  return found[0];
}

}  // namespace vfdproto
