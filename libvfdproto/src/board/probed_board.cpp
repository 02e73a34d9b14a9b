#include "board/probed_board.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"

namespace vfdproto {
namespace {

std::string bus_prefix(const BoardModel& board, const Bus& bus, char separator) {
  return board.buses.size() > 1 ? board.head(bus).name + separator : "";
}

/// "clk", or on a board of several buses "grids.clk".
std::pair<std::size_t, Role> find_role(const BoardModel& board, const std::string& key) {
  const std::size_t dot = key.find('.');
  Names choices;
  for (std::size_t i = 0; i < board.buses.size(); ++i) {
    const Bus& bus = board.buses[i];
    const auto is_named = [&](std::size_t chip) {
      return same_name(board.chips[chip].name, key.substr(0, dot));
    };
    const bool meant = dot == std::string::npos
                           ? board.buses.size() == 1
                           : std::any_of(bus.chips.begin(), bus.chips.end(), is_named);
    if (const auto role = board.role_named(bus, key.substr(dot + 1)); role && meant)
      return {i, *role};
    for (const std::string& role : board.role_names(bus))
      choices.push_back(bus_prefix(board, bus, '.') + role);
  }
  fail("--pins: no pin {} here; {}", quote(key), suggest(key, choices));
}

bool is_taken(const ProbedBoard& probed, std::size_t channel) {
  return contains(probed.lamp_channels, channel) ||
         std::any_of(probed.pins.begin(), probed.pins.end(), [channel](const BusPins& pins) {
           return std::any_of(pins.values.begin(), pins.values.end(), [channel](const auto& pin) {
             return pin && pin->channel == channel;
           });
         });
}

/// Analyzers call their channels D0, D1 and so on until someone renames them.
bool is_default_name(std::string_view name) {
  return name.size() > 1 && lower(name[0]) == 'd' && parse_unsigned(name.substr(1));
}

void map_by_convention(ProbedBoard& probed, std::size_t index, const CaptureInfo& info) {
  const BoardModel& board = *probed.board;
  const Bus& bus = board.buses[index];
  const Chip& chip = board.head(bus).chip;
  for (const bool own_names : {true, false}) {
    for (const Role role : all_roles) {
      auto& pin = probed.pins[index][role];
      // Only a datasheet name is sure enough to mask the data by, or to clear it.
      const bool guessable =
          contains(board.role_names(bus), name_of(role)) &&
          !(role == Role::latch && bus.link->traits().pins[role] == PinUse::optional) &&
          (role != Role::dout || chip.has_pin(role)) && role != Role::reset;
      if (!own_names && !guessable) continue;
      for (const std::string& name : own_names ? chip.pin_names[role] : conventional_names(role)) {
        const auto& clock = probed.pins[index][bus.link->traits().clock];
        if (is_default_name(name) &&
            (!clock || is_default_name(info.channels[clock->channel].name)))
          continue;
        const auto channel =
            pin ? std::nullopt : find_channel_by_name(info, bus_prefix(board, bus, '_') + name);
        if (channel && !is_taken(probed, *channel)) pin = Pin{*channel};
      }
    }
  }
}

/// "@DIG1=D4" among the `pins` moves a lamp's channel, as "clk=D0" moves a pin.
std::vector<std::size_t> find_lamp_channels(const Panel& panel, const CaptureInfo& info,
                                            const PinNames& pins) {
  Names names = panel.channels;
  for (const auto& [key, channel] : pins) {
    if (!key.starts_with('@')) continue;
    const auto index = find_name(panel.channels, key.substr(1));
    if (!index)
      fail("--pins: no lamp is on {}; {}", quote(key), suggest(key.substr(1), panel.channels));
    if (channel.starts_with('!'))
      fail("--pins: {} takes no '!'; invert its lamps in the board file", quote(key));
    names[*index] = channel;
  }
  std::vector<std::size_t> channels;
  for (std::size_t i = 0; i < names.size(); ++i)
    channels.push_back(find_channel(info, names[i], "@" + panel.channels[i]));
  return channels;
}

void check_distinct(const BusPins& pins, const LinkTraits& link, const CaptureInfo& info) {
  for (const Role first : all_roles) {
    for (const Role second : all_roles) {
      const auto& pin = pins[first];
      const auto& other = pins[second];
      if (first >= second || !pin || !other || pin->channel != other->channel) continue;
      // Boards do tie these pairs together.
      if (first == Role::latch || (first == Role::data && second == Role::dout)) continue;
      if (first == Role::clk && second == Role::latch && link.gate == ClockGate::any) continue;
      fail("{}: {} and {} are both on channel {}; give each its own in --pins", info.file,
           name_of(first), name_of(second), info.channels[pin->channel].name);
    }
  }
}

}  // namespace

std::optional<std::string> ProbedBoard::missing_role() const {
  for (std::size_t i = 0; i < pins.size(); ++i) {
    const Bus& bus = board->buses[i];
    for (const Role role : all_roles) {
      if (!pins[i][role] && bus.link->traits().needs(role))
        return bus_prefix(*board, bus, '.') + std::string(name_of(role));
    }
  }
  return std::nullopt;
}

bool ProbedBoard::sees_blanking(std::size_t bus) const {
  return pins[bus][Role::blank] && board->blanking_of(board->buses[bus]) != nullptr;
}

bool ProbedBoard::misses_blanking() const {
  for (std::size_t bus = 0; bus < pins.size(); ++bus) {
    if (board->blanking_of(board->buses[bus]) != nullptr && !sees_blanking(bus)) return true;
  }
  return false;
}

ProbedBoard match_pins(BoardPtr board, const CaptureInfo& info, const PinNames& pins) {
  std::vector<ByRole<std::string>> named;
  for (const Bus& bus : board->buses) named.push_back(bus.pins);
  for (const auto& [key, channel] : pins) {
    refuse_inverted_role(key, channel);
    if (key.starts_with('@')) continue;
    const auto [bus, role] = find_role(*board, key);
    named[bus][role] = channel;
  }

  ProbedBoard probed{std::move(board), std::vector<BusPins>(named.size())};
  probed.lamp_channels = find_lamp_channels(probed.board->panel, info, pins);
  for (std::size_t bus = 0; bus < named.size(); ++bus) {
    for (const Role role : all_roles) {
      const std::string& channel = named[bus][role];
      if (channel.empty()) continue;
      probed.pins[bus][role] = Pin{find_channel(info, without_inversion(channel), name_of(role)),
                                   channel.starts_with('!')};
    }
  }
  for (std::size_t bus = 0; bus < named.size(); ++bus) {
    map_by_convention(probed, bus, info);
    auto& latch = probed.pins[bus][Role::latch];
    if (latch && !probed.board->buses[bus].link->traits().needs(Role::latch))
      probed.board = with_latch_channel(probed.board, bus);
    const LinkTraits& link = probed.board->buses[bus].link->traits();
    if (link.pins[Role::latch] == PinUse::unused) latch.reset();
    check_distinct(probed.pins[bus], link, info);
  }
  return probed;
}

void require_pins(const ProbedBoard& probed, const CaptureInfo& info) {
  const auto role = probed.missing_role();
  if (!role) return;
  fail("{}: no channel has a name that says it is {}; map it with --pins {}=CHANNEL. Channels: {}",
       info.file, *role, *role, summarize(info.channel_names()));
}

Names wanted_channels(const BoardModel* board, const PinNames& pins) {
  Names names = board != nullptr ? board->panel.channels : Names();
  for (const auto& [role, channel] : pins) names.emplace_back(without_inversion(channel));
  for (const Role role : all_roles) {
    names.insert(names.end(), conventional_names(role).begin(), conventional_names(role).end());
    for (std::size_t i = 0; board != nullptr && i < board->buses.size(); ++i) {
      const Bus& bus = board->buses[i];
      if (!bus.pins[role].empty()) names.emplace_back(without_inversion(bus.pins[role]));
      for (const std::string& name : board->head(bus).chip.pin_names[role])
        names.push_back(bus_prefix(*board, bus, '_') + name);
    }
  }
  return names;
}

std::string channel_reference(const CaptureInfo& info, const Pin& pin) {
  const std::string& name = info.channels[pin.channel].name;
  const Names names = info.channel_names();
  const bool usable = !name.empty() && trim(name) == name && !contains(name, ',') &&
                      !name.starts_with('!') && std::count(names.begin(), names.end(), name) == 1;
  return (pin.inverted ? "!" : "") + (usable ? name : std::to_string(pin.channel));
}

std::string usual_channel_name(const BoardModel& board, const Bus& bus, Role role) {
  const Names& names = board.head(bus).chip.pin_names[role];
  return bus_prefix(board, bus, '_') + (names.empty() ? conventional_names(role) : names).front();
}

}  // namespace vfdproto
