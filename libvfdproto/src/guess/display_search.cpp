#include "guess/display_search.hpp"

#include <algorithm>

#include <bit>
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/board_state.hpp"
#include "chip/catalog.hpp"
#include "guess/inverted_lines.hpp"
#include "learn/known_panels.hpp"
#include "learn/language.hpp"
#include "learn/learn.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_trials = 8;

/// A chip that fits worse than another must read so much better for each point of its score.
constexpr double odds_per_score = 25;

const Chip& chip_of(const RankedChip& candidate) {
  return catalog_board(candidate.chips.front())->chips[0].chip;
}

/// The bits of one word, or of one grid.
std::size_t width_of(const RankedChip& candidate) {
  const Chip& chip = chip_of(candidate);
  return (chip.has_settings() ? chip.matrix.segments.size() : chip.word_rules().clocks) *
         candidate.chips.size();
}

/// Candidates with the same key put the same bits in the same places.
std::string key_of(const RankedChip& candidate) {
  const Chip& chip = chip_of(candidate);
  std::string key =
      chip.has_settings()
          ? formatted("{} {} {} {} {}", chip.link->describe({}), chip.matrix.bytes_per_grid,
                      chip.matrix.segments.size(), chip.characters.size, candidate.chips.size())
          : std::to_string(width_of(candidate));
  for (const Role role : {Role::clk, Role::data, Role::latch, Role::e}) {
    if (const auto& pin = candidate.pins[role])
      key += formatted(" {}{}", pin->inverted ? "!" : "", pin->channel);
  }
  return key;
}

/// Of shift registers that tie, the one that hides least and has a board of ours stands for all.
bool stands_in_better(const RankedChip& candidate, const RankedChip& rival) {
  const auto worth = [](const RankedChip& each) {
    const Chip& chip = chip_of(each);
    const bool gates_all = !chip.blank || !contains(chip.blank->gated, false);
    return std::tuple(each.score, each.pins[Role::blank].has_value(), chip.unbonded.empty(),
                      gates_all, has_built_in_board(each.chips));
  };
  return !chip_of(candidate).has_settings() && worth(candidate) > worth(rival);
}

std::vector<RankedChip> worth_trying(const ChipRanking& ranking, std::size_t most) {
  std::vector<RankedChip> chosen;
  Names keys;
  for (const auto* list : {&ranking.candidates, &ranking.long_shots}) {
    for (const RankedChip& candidate : *list) {
      const std::string key = key_of(candidate);
      if (const auto same = find_name(keys, key)) {
        if (stands_in_better(candidate, chosen[*same])) chosen[*same] = candidate;
      } else {
        keys.push_back(key);
        chosen.push_back(candidate);
      }
    }
  }
  // Padding that never varied in this look may still do so later.
  const auto rank = [](const RankedChip& each) {
    return std::tuple(each.score, each.takes_commands,
                      !each.takes_commands && has_built_in_board(each.chips),
                      each.takes_commands ? 0 : width_of(each));
  };
  std::stable_sort(chosen.begin(), chosen.end(),
                   [&](const RankedChip& a, const RankedChip& b) { return rank(a) > rank(b); });
  chosen.resize(std::min(chosen.size(), most));
  return chosen;
}

double worth_of(const FoundDisplay& display) {
  const double traffic =
      display.bus.acts_like_display && (display.bus.takes_commands || !display.reads()) ? 5 : 0;
  return (display.reads() ? 10 + std::max(display.panel->odds, 0.0) : 0) +
         odds_per_score * display.bus.score + traffic;
}

/// Where the traffic does not speak for a display, the text must, and the more so the worse the
/// chip fits. Any bytes are text to some character chip.
bool is_display(const FoundDisplay& display) {
  const double score = display.bus.score;
  if (display.bus.acts_like_display && score >= 0.5) return true;
  return display.reads() && display.panel->odds >= 17 - 10 * score &&
         (!display.probed.board->panel.characters || score >= 0.55);
}

bool is_other_bus(const RankedChip& candidate, const RankedChip& chosen) {
  const bool has_own_select = candidate.takes_commands && chosen.takes_commands &&
                              candidate.pins[Role::latch] && chosen.pins[Role::latch] &&
                              candidate.pins[Role::latch] != chosen.pins[Role::latch];
  const auto is_own = [&](Role role) {
    return candidate.pins[role] && !contains(chosen.pins.values, candidate.pins[role]);
  };
  return is_own(Role::data) || is_own(Role::e) || has_own_select;
}

class DisplaySearch {
 public:
  DisplaySearch(const CaptureInfo& info, std::span<const Edge> edges, bool is_whole,
                const SearchRequest& request)
      : info_(info), edges_(edges), is_whole_(is_whole), request_(request) {}

  void try_chips(const ChipRanking& ranking, bool must_read) {
    for (const RankedChip& candidate : worth_trying(ranking, must_read ? 2 : most_trials)) {
      if (is_settled_by_earlier(candidate)) continue;
      FoundDisplay display = try_chip(candidate);
      if (is_display(display) && (!must_read || display.reads()))
        found_.push_back(std::move(display));
    }
  }

  void try_no_chip() {
    const auto board = std::make_shared<BoardModel>(
        BoardModel{.source = Json::object().set("chips", Json::array())});
    const Replay replay = replay_for(edges_, request_.options);
    if (std::popcount(replay.moving) < 7 || std::popcount(replay.moving) > 40) return;
    FoundDisplay display{.probed = {board}};
    display.panel = guess_panel(replay, display.probed);
    if (display.reads() && display.panel->odds >= 7) found_.push_back(std::move(display));
  }

  [[nodiscard]] FoundDisplay try_chip(const RankedChip& candidate) const {
    ChipOptions options = request_.chip_options;
    const Names offered = option_names(chip_of(candidate).description);
    std::erase_if(options, [&](const auto& option) { return !find_name(offered, option.first); });
    const bool is_plain = candidate.chips.size() == 1 && options.empty();
    BoardPtr board =
        is_plain ? catalog_board(candidate.chips[0]) : board_of_chips(candidate.chips, options);
    if (candidate.pins[Role::latch] && !board->buses[0].link->traits().needs(Role::latch))
      board = with_latch_channel(board, 0);
    FoundDisplay display{candidate, {board, {candidate.pins}}};
    const Edges calm = candidate.glitch > 0ns ? deglitched(edges_, candidate.glitch) : Edges();
    const std::span<const Edge> edges = calm.empty() ? edges_ : calm;
    DecodeOptions reading = request_.options;
    if (info_.sample_rate) reading.sample_rate = info_.sample_rate;
    RaceWatch races(board->buses[0].link->traits(), candidate.pins, reading);
    races.feed(edges.first(std::min(edges.size(), short_look.edges)));
    if (reading.sample_delay == 0ns)
      reading.sample_delay = display.bus.sample_delay = races.needed_delay();
    display.panel = guess_panel(replay_for(edges, reading), display.probed);
    return display;
  }

  [[nodiscard]] bool has_any() const { return !found_.empty(); }
  [[nodiscard]] bool has_text() const {
    return std::any_of(found_.begin(), found_.end(),
                       [](const FoundDisplay& each) { return each.reads(); });
  }

  /// The earlier wins unless a later one is clearly better.
  [[nodiscard]] std::optional<FoundDisplay> best(const ChipRanking& ranking) const {
    if (found_.empty()) return std::nullopt;
    FoundDisplay best = found_.front();
    for (const FoundDisplay& other : found_) {
      if (worth_of(other) > worth_of(best) + 1) best = other;
    }
    for (const FoundDisplay& other : found_) {
      if (!is_other_bus(other.bus, best.bus)) {
        if (is_close_rival(other, best))
          best.doubts = {formatted("{} fits about as well, and reads differently",
                                   flags_for(other.bus, info_))};
      } else if (std::all_of(
                     best.other_buses.begin(), best.other_buses.end(),
                     [&](const RankedChip& listed) { return is_other_bus(other.bus, listed); })) {
        best.other_buses.push_back(other.bus);
      }
    }
    const bool is_ranked_first =
        ranking.sure && same_lines(ranking.candidates[0].pins, best.bus.pins);
    const bool text_vouches = best.reads() && !best.probed.board->panel.characters;
    if (!is_ranked_first && !text_vouches && best.doubts.empty() &&
        (best.other_buses.empty() || best.bus.score < 0.6))
      best.doubts.emplace_back(
          "the chip or its pins may be wrong; 'vfdtool identify' lists the others");
    return best;
  }

 private:
  [[nodiscard]] Replay replay_for(std::span<const Edge> edges, const DecodeOptions& options) const {
    Replay replay = replay_of(info_, edges, options);
    replay.is_whole = is_whole_;
    return replay;
  }

  /// A chip with more segments to a grid, or a longer word, could still show more of the text.
  [[nodiscard]] bool is_settled_by_earlier(const RankedChip& candidate) const {
    return std::any_of(found_.begin(), found_.end(), [&](const FoundDisplay& earlier) {
      if (!earlier.reads() || is_other_bus(candidate, earlier.bus)) return false;

      const bool could_show_more =
          width_of(candidate) > width_of(earlier.bus) && candidate.score > earlier.bus.score - 0.02;
      return candidate.score < earlier.bus.score - 0.15 ||
             (earlier.panel->doubts.empty() && !could_show_more);
    });
  }

  static bool is_close_rival(const FoundDisplay& other, const FoundDisplay& best) {
    const auto letters = [](const FoundDisplay& display) {
      return by_shape(display.panel->texts.empty() ? "" : display.panel->texts.back());
    };
    return best.reads() && other.reads() &&
           other.panel->doubts.size() <= best.panel->doubts.size() &&
           worth_of(other) > worth_of(best) - 3 && letters(other) != letters(best);
  }

  const CaptureInfo& info_;
  std::span<const Edge> edges_;
  bool is_whole_;
  const SearchRequest& request_;
  std::vector<FoundDisplay> found_;
};

/// `earlier` is from a shorter look, if there was one. Its bus stands unless it is in doubt.
SearchResult search_in(DisplaySearch search, std::span<const Edge> edges, std::size_t channels,
                       const BusPins& known, const SearchResult* earlier) {
  const bool is_first = earlier == nullptr;
  const bool has_bus = !is_first && earlier->display && earlier->display->doubts.empty() &&
                       !earlier->display->bus.chips.empty();
  if (has_bus && !earlier->display->bus.takes_commands && earlier->display->reads()) {
    SearchResult result = *earlier;
    result.display->panel = search.try_chip(result.display->bus).panel;
    return result.display->reads() ? result : *earlier;
  }
  SearchResult result{has_bus && earlier->ranking.sure ? earlier->ranking
                                                       : rank_chips(edges, channels, known)};
  search.try_chips(result.ranking, false);
  if (!search.has_any() && known == BusPins()) search.try_no_chip();
  if (!search.has_any() && known == BusPins() && is_first) {
    for (const ChipRanking& inverted : rank_with_inverted_lines(edges, channels)) {
      if (!search.has_text()) search.try_chips(inverted, true);
    }
  }
  result.display = search.best(result.ranking);
  return result.display || is_first ? result : *earlier;
}

bool is_settled(const SearchResult& result, bool is_live) {
  const auto& display = result.display;
  if (!display || !display->doubts.empty()) return false;
  if (is_live) return display->reads() || has_settings(*display->probed.board);
  return display->reads() && display->panel->doubts.empty();
}

}  // namespace

SearchResult search_for_display(Lookahead& capture, const SearchRequest& request) {
  constexpr LookLength live_look{long_look.edges, 12s};
  constexpr LookLength last_look{2'000'000, 15s};
  SearchResult result;
  std::size_t count = 0;
  for (const LookLength length : {short_look, request.is_live ? live_look : long_look, last_look}) {
    // Only a scan is so busy that it needs the last look, to see a clock run for a few seconds.
    const bool is_last = length.edges == last_look.edges;
    if (is_last &&
        (request.is_live || !result.display || has_settings(*result.display->probed.board) ||
         result.display->bus.chips.empty()))
      break;
    const auto edges = look_at(capture, length);
    if (edges.size() <= count) break;
    count = edges.size();
    const bool is_whole = !request.is_live ? capture.peek(count) == nullptr : count < 2000;
    const DisplaySearch search(capture.info(), std::span(capture.seen()).first(count), is_whole,
                               request);
    result =
        search_in(search, std::span(capture.seen()).first(count), capture.info().channels.size(),
                  request.known, length.edges == short_look.edges ? nullptr : &result);
    if (is_settled(result, request.is_live)) break;
  }
  return result;
}

}  // namespace vfdproto
