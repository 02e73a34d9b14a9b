#include "learn/learn.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/panel_parser.hpp"
#include "identify/identify.hpp"
#include "learn/character_rows.hpp"
#include "learn/digits/digits.hpp"
#include "learn/dot_modules.hpp"
#include "learn/known_panels.hpp"
#include "learn/language.hpp"

namespace vfdproto {
namespace {

bool draws_characters(const BoardModel& board) {
  if (std::none_of(board.chips.begin(), board.chips.end(),
                   [](const BoardChip& part) { return part.chip.characters.size > 0; }))
    return false;
  if (board.chips.size() > 1)
    fail("learn takes a character chip by itself; give one bus at a time");
  return true;
}

FoundPanel learn_panel(const Replay& replay, const ProbedBoard& probed,
                       const std::vector<Reading>& readings) {
  if (readings.size() > 64)
    fail("{} readings is more than the limit of 64; keep those that differ most", readings.size());
  if (draws_characters(*probed.board)) return learn_characters(replay, probed, readings);
  auto dots = find_dot_modules(replay, probed, readings);
  return dots && distinct_letters_and_figures(dots->texts) > 0
             ? *dots
             : learn_digits(replay, probed, readings);
}

FoundPanel infer_panel(const Replay& replay, const ProbedBoard& probed) {
  auto found = guess_panel(replay, probed);
  if (!found || (!found->reads && !draws_characters(*probed.board)))
    throw NoResult(
        "no wiring makes characters of what this capture shows; give readings with --saw "
        "TIME=TEXT, or capture a running clock or counter");
  if (found->doubts.empty())
    found->doubts.emplace_back(
        "with no readings this is inferred from the shapes and their order. One --saw reading "
        "would confirm it");
  return *found;
}

/// The chips alone, with whatever panel is usual for them.
BoardPtr without_panel(const BoardModel& board, const ChipOptions& options = {}) {
  Json source = board.source;
  source.erase("panel");
  return board.chips.empty() ? std::make_shared<BoardModel>(BoardModel{.source = source})
                             : build_board(source, options);
}

}  // namespace

std::optional<FoundPanel> guess_panel(const Replay& replay, const ProbedBoard& probed) {
  if (draws_characters(*probed.board)) return guess_characters(replay, probed);
  std::optional<FoundPanel> found = guess_digits(replay, probed);
  if (!found || !found->doubts.empty()) {
    if (auto dots = find_dot_modules(replay, probed);
        dots && (!found || !found->reads || dots->odds > found->odds))
      found = std::move(dots);
  }
  return prefer_known_panel(replay, probed, std::move(found));
}

Json board_file(const ProbedBoard& probed, const CaptureInfo& info, const Json& panel) {
  const BoardModel& board = *probed.board;
  Json chips = board.source["chips"];
  for (std::size_t bus = 0; bus < board.buses.size(); ++bus) {
    Json pins = Json::object();
    for (const Role role : all_roles) {
      const auto& pin = probed.pins[bus][role];
      // On the first chip of a cascade, "dout" would mean that chip's own.
      if (pin && (role != Role::dout || board.buses[bus].chips.size() == 1))
        pins.set(name_of(role), Json::of(channel_reference(info, *pin)));
    }
    chips.items[board.buses[bus].chips.front()].set("pins", pins);
  }
  return Json::object().set("version", Json::number(1)).set("chips", chips).set("panel", panel);
}

LearnedBoard learn(DecodeJob& job, const std::vector<Reading>& readings) {
  Recording recording(*job.capture);
  for (const Reading& reading : readings) {
    if (reading.time > recording.end() + 1s)
      fail("the reading at {} is outside the capture, which ends at {}",
           format_duration(reading.time), format_duration(recording.end()));
  }
  Replay replay{job.info(), recording.moving()};
  Diagnostics unheard;
  replay.play = [&, heard = job.diagnostics](const ProbedBoard& probed,
                                             const DecodeListeners& listeners) mutable {
    DecodeJob pass{std::make_unique<Lookahead>(recording.replay()), probed, job.options,
                   std::exchange(heard, &unheard)};
    run_decode(pass, listeners);
  };
  ProbedBoard probed{without_panel(job.board()), job.probed.pins};
  const FoundPanel found =
      readings.empty() ? infer_panel(replay, probed) : learn_panel(replay, probed, readings);
  if (!found.options.empty()) probed.board = without_panel(job.board(), found.options);

  LearnedBoard learned{.doubts = job.pin_doubts};
  learned.doubts.insert(learned.doubts.end(), found.doubts.begin(), found.doubts.end());
  const Json file =
      board_file(probed, job.info(),
                 found.section ? *found.section : usual_panel(*probed.board).value_or(Json()));
  Json noted = Json::object().set("version", file["version"]);
  if (!learned.doubts.empty()) noted.set("notes", Json::of(learned.doubts));
  noted.set("chips", file["chips"]).set("panel", file["panel"]);
  learned.json = written_by([&](Output& out) { write_pretty_json(out, noted); });
  return learned;
}

}  // namespace vfdproto
