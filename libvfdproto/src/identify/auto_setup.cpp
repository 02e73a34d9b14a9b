#include "identify/auto_setup.hpp"

#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"
#include "decode/chip_trial.hpp"
#include "identify/identify.hpp"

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

struct PinChoice {
  ProbedBoard probed;
  Time glitch{0};
};

PinChoice identify_chip(Lookahead& capture, const SetupRequest& request) {
  const CaptureInfo& info = capture.info();
  if (info.from_byte_table)
    fail("{}: a byte table has no waveforms to tell the chip by; give --chip", info.file);
  const ChipRanking result =
      identify(capture, nullptr, pins_named_by_role(request.options.pins, info));
  if (result.candidates.empty())
    throw NoResult(
        formatted("{}: no match for any chip in the catalog; give --chip and --pins", info.file));
  const RankedChip& best = result.candidates[0];
  if (!result.sure) {
    throw NoResult(
        formatted("{}: not sure of the chip or its pins; the best guess is {}. 'vfdtool "
                  "identify' lists the others",
                  info.file, flags_for(best, info)));
  }
  if (!tie_is_harmless(result, request.transfers_only)) {
    throw NoResult(formatted(
        "{}: not sure of the chip: {} tie, and they would decode differently. Choose one, as in {}",
        info.file, tied_chips(result), flags_for(best, info)));
  }
  request.on_choice(formatted(
      "chose {}{}", flags_for(best, info),
      result.tied > 1 ? formatted(" from a tie of {}; grids and keys are named as on the first",
                                  tied_chips(result))
                      : ""));
  const BoardPtr board = board_of_chips(best.chips, request.chip_options);
  return {probe_board(board, capture, with_pins_of(best, *board, info, request.options.pins)),
          best.glitch};
}

PinChoice find_pins(Lookahead& capture, const SetupRequest& request) {
  const CaptureInfo& info = capture.info();
  ProbedBoard probed = probe_board(request.board, capture, request.options.pins);
  if (!probed.missing_role() || probed.pins.size() > 1) return {probed};
  const ChipRanking result = identify(capture, request.board, probed.pins[0]);
  if (!result.sure) return {probed};
  const RankedChip& best = result.candidates[0];
  request.on_choice(formatted("chose {}", flags_for(best, info)));
  return {probe_board(request.board, capture,
                      with_pins_of(best, *request.board, info, request.options.pins)),
          best.glitch};
}

}  // namespace

DecodeJob set_up_decode(EdgeSourcePtr source, const SetupRequest& request,
                        Diagnostics& diagnostics) {
  auto capture = filtered(std::move(source), request.options);
  PinChoice choice =
      request.board ? find_pins(*capture, request) : identify_chip(*capture, request);
  require_pins(choice.probed, capture->info());
  if (choice.glitch > Time(0)) capture = filtered(std::move(capture), {.glitch = choice.glitch});
  return {std::move(capture), std::move(choice.probed), request.options, &diagnostics};
}

}  // namespace vfdproto
