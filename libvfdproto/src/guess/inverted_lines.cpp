#include "guess/inverted_lines.hpp"

#include <algorithm>
#include "guess/raw_bus.hpp"

namespace vfdproto {

std::vector<ChipRanking> rank_with_inverted_lines(std::span<const Edge> edges,
                                                  std::size_t channels) {
  edges = edges.first(std::min(edges.size(), short_look.edges));
  const auto bus = find_raw_bus(edges, channels);
  if (!bus) return {};
  const ChannelMask lines = channel_bit(bus->clock) | channel_bit(bus->data) |
                            (bus->select ? channel_bit(*bus->select) : 0);
  std::vector<ChipRanking> rankings;
  for (ChannelMask inverted = lines; inverted != 0; inverted = (inverted - 1) & lines) {
    Edges upright;
    for (const Edge& edge : edges) {
      const Levels levels{(edge.levels.high ^ inverted) & lines, edge.levels.unknown & lines};
      if (upright.empty() || upright.back().levels != levels || &edge == &edges.back())
        upright.push_back({edge.time, levels});
    }
    ChipRanking& ranking = rankings.emplace_back(rank_chips(upright, channels));
    ranking.long_shots.clear();
    // So many tries would find weak fits on any bus.
    std::erase_if(ranking.candidates,
                  [](const RankedChip& candidate) { return candidate.score < 0.7; });
    for (RankedChip& candidate : ranking.candidates) {
      for (auto& pin : candidate.pins.values) {
        if (pin) pin->inverted = (inverted & channel_bit(pin->channel)) != 0;
      }
    }
  }
  const auto best_score = [](const ChipRanking& ranking) {
    return ranking.candidates.empty() ? 0 : ranking.candidates[0].score;
  };
  std::stable_sort(
      rankings.begin(), rankings.end(),
      [&](const ChipRanking& a, const ChipRanking& b) { return best_score(a) > best_score(b); });
  return rankings;
}

}  // namespace vfdproto
