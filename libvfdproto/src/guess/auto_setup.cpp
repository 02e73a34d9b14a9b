#include "guess/auto_setup.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"
#include "guess/display_search.hpp"
#include "learn/learn.hpp"

namespace vfdproto {
namespace {

/// Adds the candidate's pins for the roles that the user left open.
PinNames with_pins_of(const RankedChip& candidate, const BoardModel& board, const CaptureInfo& info,
                      PinNames pins) {
  for (const Role role : all_roles) {
    const auto is_named = [&](const auto& entry) {
      return board.role_named(board.buses[0], entry.first) == role;
    };
    const auto& pin = candidate.pins[role];
    if (pin && board.buses[0].pins[role].empty() &&
        std::none_of(pins.begin(), pins.end(), is_named))
      pins[std::string(name_of(role))] = channel_reference(info, *pin);
  }
  return pins;
}

/// The count of clocks that ends a word; 0 where an edge does.
std::size_t counted_clocks(const BoardModel& board) {
  const Bus& bus = board.buses[0];
  return bus.link->traits().start_bits > 0 ? bus.words.clocks : 0;
}

/// Tied chips with a RAM of their own agree on its bytes and on the settings. Shift registers
/// name their outputs differently, so a tie among them changes every frame.
bool tie_is_harmless(const ChipRanking& result, bool transfers_only) {
  const BoardPtr first = board_of_chips(result.candidates[0].chips);
  for (std::size_t i = 1; i < result.tied; ++i) {
    const BoardPtr other = board_of_chips(result.candidates[i].chips);
    const Chip& a = first->chips[0].chip;
    const Chip& b = other->chips[0].chip;
    const bool same_words =
        a.has_settings() == b.has_settings() && a.characters.codes == b.characters.codes &&
        a.link->traits().bytes.has_value() == b.link->traits().bytes.has_value() &&
        counted_clocks(*first) == counted_clocks(*other);
    const bool same_outputs = first->chips.size() == other->chips.size() && a.has_outputs_of(b);
    if (!same_words || (!transfers_only && !a.has_settings() && !same_outputs)) return false;
  }
  return true;
}

BusPins pins_named_by_role(const PinNames& pins, const CaptureInfo& info) {
  BusPins known;
  for (const auto& [key, channel] : pins) {
    const auto role = role_called(key);
    if (role && !channel.starts_with('!')) known[*role] = Pin{find_channel(info, channel, key)};
  }
  return known;
}

struct Setup {
  ProbedBoard probed;
  RankedChip bus = {};  ///< Of this, only its filters count from here on.
  std::optional<Guess> guess;
  Names pin_doubts;
};

Setup on_pins(Lookahead& capture, const SetupRequest& request, const BoardPtr& board,
              const RankedChip& bus) {
  return {
      probe_board(board, capture, with_pins_of(bus, *board, capture.info(), request.options.pins)),
      bus, Guess{.flags = flags_for(bus, capture.info())}};
}

std::string tie_words(const ChipRanking& ranking, const RankedChip& chosen) {
  const auto tied = std::span(ranking.candidates).first(ranking.tied);
  const bool is_tied =
      tied.size() > 1 && std::any_of(tied.begin(), tied.end(), [&](const RankedChip& each) {
        return each.chips == chosen.chips;
      });
  return is_tied ? formatted(" from a tie of {}; outputs and keys are named as on this one",
                             tied_chips(ranking))
                 : "";
}

Setup with_found_panel(Lookahead& capture, const SetupRequest& request, const FoundDisplay& display,
                       const FoundPanel& panel) {
  const CaptureInfo& info = capture.info();
  ChipOptions options = request.chip_options;
  options.insert(panel.options.begin(), panel.options.end());
  if (!panel.section || !panel.board_name.empty()) {
    Diagnostics unheard;
    Setup setup = on_pins(capture, request,
                          panel.section ? load_board(panel.board_name, options, unheard)
                                        : board_of_chips(display.bus.chips, options),
                          display.bus);
    std::string flags = panel.section
                            ? "--board " + panel.board_name + pin_flags_for(display.bus, info)
                            : flags_for(display.bus, info);
    for (const auto& [name, value] : panel.options)
      flags += formatted(" --option {}={}", name, value);
    setup.guess = {.flags = flags};
    return setup;
  }
  const ProbedBoard chips =
      display.bus.chips.empty()
          ? display.probed
          : on_pins(capture, request, board_of_chips(display.bus.chips, options), display.bus)
                .probed;
  return {probe_board(build_board(board_file(chips, info, *panel.section)), capture, {}),
          display.bus, Guess()};
}

/// Says what repeats the result.
std::string choice_words(const Setup& setup, const std::string& flags) {
  if (!flags.empty()) return "chose " + flags;
  const std::string filters = filter_flags_for(setup.bus);
  return formatted("chose this board file{}: {}", filters.empty() ? "" : ", with" + filters,
                   written_by([&](Output& out) { write_json(out, setup.probed.board->source); }));
}

/// Where no text is asked for or none reads, the outputs' names depend on which chip it is.
void weigh_tie(const SearchResult& result, const SetupRequest& request, const CaptureInfo& info,
               Names& doubts) {
  if (result.ranking.tied < 2 || tie_is_harmless(result.ranking, request.needs == Needs::transfers))
    return;
  const std::string tie =
      formatted("{} tie, and they would decode differently", tied_chips(result.ranking));
  if (request.needs == Needs::chip)
    throw NoResult(formatted("{}: not sure of the chip: {}. Choose one, as in {}", info.file, tie,
                             flags_for(result.ranking.candidates[0], info)));
  doubts.push_back(tie);
}

/// A command that judges the bus needs only a chip that fits, since the user knows it for a
/// display.
FoundDisplay display_in(const SearchResult& result, const SetupRequest& request,
                        const CaptureInfo& info) {
  const bool judges = request.needs == Needs::chip;
  const std::vector<RankedChip>& candidates = result.ranking.candidates;
  if (judges && result.ranking.sure) return {candidates[0]};
  if (result.display &&
      (!judges || (!result.display->bus.chips.empty() && result.display->doubts.empty())))
    return *result.display;
  if (request.needs == Needs::wiring && !candidates.empty())
    return {.bus = candidates[0],
            .doubts = {"the chip or its pins may be wrong; 'vfdtool identify' lists the others"}};
  throw NoDisplay(formatted(
      "{}: no match for any display that vfdtool knows{}. To see the raw transfers, run decode "
      "with --show bus; or give --chip and --pins",
      info.file,
      candidates.empty() ? ""
                         : formatted(" (the nearest is {}, but nothing shows that it is one)",
                                     flags_for(candidates[0], info))));
}

Setup work_out_display(Lookahead& capture, const SetupRequest& request) {
  const CaptureInfo& info = capture.info();
  if (info.from_byte_table)
    fail("{}: a byte table has no waveforms to tell the chip by; give --chip", info.file);
  const SearchResult result =
      search_for_display(capture, {pins_named_by_role(request.options.pins, info),
                                   request.chip_options, request.options, request.is_live});
  const FoundDisplay display = display_in(result, request, info);
  if (display.bus.chips.empty() && request.needs == Needs::transfers)
    throw NoResult(
        formatted("{}: the lamps are wired straight to the channels, so there is no bus; leave out "
                  "--show bus",
                  info.file));
  // A solved panel that does not read is noise, but a known one is the best there is.
  const bool has_panel = display.panel && (display.reads() || !display.panel->section ||
                                           !display.panel->board_name.empty() ||
                                           display.probed.board->panel.characters);
  const bool uses_panel = has_panel && (request.needs == Needs::text || display.bus.chips.empty());
  Setup setup = uses_panel
                    ? with_found_panel(capture, request, display, *display.panel)
                    : on_pins(capture, request,
                              board_of_chips(display.bus.chips, request.chip_options), display.bus);
  Guess guess = setup.guess.value_or(Guess());
  setup.pin_doubts = guess.doubts = display.doubts;
  if (!display.reads() || request.needs == Needs::chip)
    weigh_tie(result, request, info, guess.doubts);
  if (uses_panel)
    guess.doubts.insert(guess.doubts.end(), display.panel->doubts.begin(),
                        display.panel->doubts.end());
  if (!has_panel && request.needs == Needs::text)
    guess.doubts.emplace_back(
        "no wiring makes characters of what was shown; give learn readings with --saw, or describe "
        "the panel with --board");
  for (const RankedChip& other : display.other_buses)
    guess.other_buses.push_back(flags_for(other, info));
  request.on_choice(choice_words(setup, guess.flags) +
                    (guess.flags.empty() ? "" : tie_words(result.ranking, display.bus)));
  for (const std::string& flags : guess.other_buses)
    request.on_choice("another display is on " + flags);
  setup.guess = guess;
  return setup;
}

Setup find_pins(Lookahead& capture, const SetupRequest& request) {
  const CaptureInfo& info = capture.info();
  ProbedBoard probed = probe_board(request.board, capture, request.options.pins);
  if (!probed.missing_role() || probed.pins.size() > 1) return {probed};
  const ChipRanking ranking = identify(capture, request.board, probed.pins[0]);
  // Readings will show whether a doubtful choice was right.
  const bool may_doubt = request.needs == Needs::wiring;
  const std::vector<RankedChip>& choices =
      ranking.candidates.empty() ? ranking.long_shots : ranking.candidates;
  if (choices.empty() || (!ranking.sure && !may_doubt && choices.size() > 1)) return {probed};
  const std::string flags(trim(pin_flags_for(choices[0], info)));
  request.on_choice("chose " + flags);
  Setup setup = on_pins(capture, request, request.board, choices[0]);
  if (!ranking.sure) setup.pin_doubts = {"the pins may be wrong; name them with --pins"};
  setup.guess = {.doubts = setup.pin_doubts, .flags = flags};
  if (request.needs == Needs::text && request.board->panel_assumed)
    setup.guess->doubts.emplace_back("the panel is assumed to be the chip's usual one");
  return setup;
}

}  // namespace

DecodeJob set_up_decode(std::unique_ptr<Lookahead>& capture, const SetupRequest& request,
                        Diagnostics& diagnostics) {
  Setup setup = request.board ? find_pins(*capture, request) : work_out_display(*capture, request);
  require_pins(setup.probed, capture->info());
  if (setup.guess) setup.guess->sure = setup.guess->doubts.empty();
  if (setup.bus.glitch > 0ns) capture = filtered(std::move(capture), {.glitch = setup.bus.glitch});
  DecodeOptions options = request.options;
  options.glitch = std::max(options.glitch, setup.bus.glitch);
  options.sample_delay = std::max(options.sample_delay, setup.bus.sample_delay);
  return {std::move(capture), std::move(setup.probed), std::move(options),
          &diagnostics,       std::move(setup.guess),  std::move(setup.pin_doubts)};
}

ChipRanking rank_displays(Lookahead& capture, const DecodeOptions& options, bool is_live) {
  SearchResult result = search_for_display(capture, {.options = options, .is_live = is_live});
  ChipRanking& ranking = result.ranking;
  if (!result.display || result.display->bus.chips.empty()) {
    // A shift register takes any word, so only a chip with commands can be ruled out.
    if (!ranking.candidates.empty() &&
        catalog_board(ranking.candidates[0].chips[0])->chips[0].chip.has_settings())
      return {};
    ranking.sure = false;
    return ranking;
  }
  RankedChip& chosen = result.display->bus;
  const auto is_chosen = [&](const RankedChip& each) {
    return each.chips == chosen.chips && same_lines(each.pins, chosen.pins);
  };
  const auto tied = std::span(ranking.candidates).first(ranking.tied);
  if (!result.display->reads()) return ranking;
  ranking.sure = result.display->doubts.empty();
  if (std::any_of(tied.begin(), tied.end(), is_chosen)) return ranking;
  std::erase_if(ranking.candidates, is_chosen);
  chosen.score = std::min(
      std::max(chosen.score, ranking.candidates.empty() ? 0.6 : ranking.candidates[0].score + 0.01),
      1.0);
  chosen.reason += "; and its panel reads";
  ranking.candidates.insert(ranking.candidates.begin(), chosen);
  ranking.tied = 1;
  return ranking;
}

}  // namespace vfdproto
