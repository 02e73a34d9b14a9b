#include "encode/bus_plan.hpp"

#include <numeric>

#include "capture/channel_lookup.hpp"

namespace vfdproto {
namespace {

void join_sets(std::vector<std::size_t>& sets, std::size_t a, std::size_t b) {
  const auto [first, second] = std::minmax({sets[a], sets[b]});
  std::replace(sets.begin(), sets.end(), second, first);
}

bool go_in_step(const Bus& bus, const Bus& other) {
  const LinkTraits& link = bus.link->traits();
  if (!frame_alike(*bus.link, *other.link) || share_pin(bus, other, Role::data)) return false;
  if (link.needs(Role::latch)) return share_pin(bus, other, Role::latch);
  return link.start_bits > 0 && share_pin(bus, other, Role::clk);
}

void check_pair(const BoardModel& board, const Bus& bus, const Bus& other) {
  const auto refuse = [&](Role role, std::string_view because) {
    fail(
        "{} and {} share {} and {}, so their waveform cannot be written; give each its own "
        "channel, or use -f hex, bits, json or c",
        board.head(bus).name, board.head(other).name, without_inversion(bus.pins[role]), because);
  };
  const auto latch_idles_high = [](const Bus& each) {
    return each.link->traits().idles_high[Role::latch] != each.pins[Role::latch].starts_with('!');
  };
  if (share_pin(bus, other, Role::latch) && latch_idles_high(bus) != latch_idles_high(other))
    refuse(Role::latch, "rest it at opposite levels");
  const LinkTraits& link = bus.link->traits();
  const bool addressed =
      link.has_address && other.link->traits().has_address && !frame_alike(*bus.link, *other.link);
  if (!share_pin(bus, other, link.selector) || addressed) return;
  if (share_pin(bus, other, link.clock)) refuse(link.selector, "their clock");
  if (link.selector == Role::latch && board.head(bus).chip.is_cleared_by_load())
    refuse(link.selector, "a load clears the register");
}

}  // namespace

BusPlan::BusPlan(const BoardModel& board) : gang(board.buses.size()) {
  std::iota(gang.begin(), gang.end(), 0);
  lane = gang;
  for (std::size_t a = 0; a < board.buses.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const auto is_shared = [&](Role role) {
        return role != Role::blank && role != Role::reset &&
               share_pin(board.buses[a], board.buses[b], role);
      };
      if (go_in_step(board.buses[a], board.buses[b])) join_sets(gang, a, b);
      if (std::any_of(all_roles.begin(), all_roles.end(), is_shared)) join_sets(lane, a, b);
    }
  }
}

void check_shared_lines(const BoardModel& board, const BusPlan& plan) {
  for (std::size_t a = 0; a < board.buses.size(); ++a) {
    for (std::size_t b = 0; b < board.buses.size(); ++b) {
      if (plan.gang[a] != plan.gang[b]) check_pair(board, board.buses[a], board.buses[b]);
    }
  }
}

}  // namespace vfdproto
