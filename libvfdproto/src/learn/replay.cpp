#include "learn/replay.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_changes = 2000;
constexpr std::size_t most_pictures = 400;

/// Half-written states last far less than the pictures between them.
void keep_lasting(std::vector<Snapshot> changes, Time long_enough, Showings& showings) {
  std::vector<Time> lengths;
  for (std::size_t i = 0; i + 1 < changes.size(); ++i)
    lengths.push_back(changes[i + 1].time - changes[i].time);
  std::vector<Time> sorted = lengths;
  std::sort(sorted.begin(), sorted.end());
  if (!sorted.empty()) showings.usual_length = sorted[sorted.size() * 3 / 4];
  // Where most states are half-written, a long one stands out among them.
  const Time longest =
      sorted.empty() ? 0ns : sorted[sorted.size() - std::min<std::size_t>(sorted.size(), 3)];
  const Time least = std::min<Time>(std::max(scaled(showings.usual_length, 0.4), longest / 8),
                                    std::max(showings.usual_length / 30, long_enough));
  for (std::size_t i = 0; i < changes.size() && showings.lasting.size() < most_pictures; ++i) {
    if (i == lengths.size() || lengths[i] >= least)
      showings.lasting.push_back(std::move(changes[i]));
  }
}

}  // namespace

Replay replay_of(const CaptureInfo& info, std::span<const Edge> edges,
                 const DecodeOptions& options) {
  Replay replay{info};
  for (const Edge& edge : edges) replay.moving |= edge.levels.high ^ edges.front().levels.high;
  replay.play = [edges, options](const ProbedBoard& probed, const DecodeListeners& listeners) {
    constexpr std::size_t batch = 4096;
    Diagnostics unheard;
    DecodeSession session(probed, options, listeners, unheard, EdgeOrigin::bytes);
    for (std::size_t first = 0; first < edges.size(); first += batch)
      session.push(edges.subspan(first, std::min(batch, edges.size() - first)));
    session.finish();
  };
  return replay;
}

ProbedBoard with_panel(const ProbedBoard& probed, Panel panel) {
  const auto board = std::make_shared<BoardModel>(*probed.board);
  board->cell_count = board->first_channel_cell() + panel.channels.size();
  board->panel = std::move(panel);
  return {board, probed.pins, probed.lamp_channels};
}

Showings showings_of(const Replay& replay, const ProbedBoard& probed,
                     const std::vector<Time>& times) {
  const bool is_scanned = probed.board->panel.is_multiplexed();
  std::vector<Snapshot> changes;
  std::vector<std::optional<Snapshot>> at_times(times.size());
  const auto take = [&](const Snapshot& shown) {
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (shown.time <= times[i]) at_times[i] = shown;
    }
    const bool repeats = !changes.empty() && (is_scanned ? changes.back().lamps == shown.lamps
                                                         : changes.back().cells == shown.cells);
    const bool is_test = !shown.chips.empty() && shown.chips[0].settings.test.value_or(false);
    const bool is_partial = is_scanned && contains(shown.lamps, Cell::unseen);
    if (!repeats && !is_test && !is_partial && changes.size() < most_changes)
      changes.push_back(shown);
  };
  replay.play(probed, {.on_snapshot = take});
  Showings showings;
  for (std::size_t i = 0; i < times.size() && !changes.empty(); ++i) {
    if (!at_times[i])
      fail("the reading at {} is outside the capture, which shows something from {} on",
           format_duration(times[i]), format_duration(changes.front().time));
    showings.at_times.push_back(at_times[i].value_or(Snapshot()));
  }
  // A torn picture lasts a whole scan, but a burst of commands is over sooner.
  keep_lasting(std::move(changes), is_scanned ? flicker_period : 4ms, showings);
  return showings;
}

}  // namespace vfdproto
