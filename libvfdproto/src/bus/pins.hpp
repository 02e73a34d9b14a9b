// The jobs that a chip's pins have, and the channels they are on.
#pragma once

#include <optional>
#include <string_view>

#include "base/enum_array.hpp"
#include "capture/edge.hpp"

namespace vfdproto {

enum class Role : std::uint8_t {
  clk,
  data,
  latch,
  blank,
  dout,
  e,
  rs,
  rw,
  d0,
  d1,
  d2,
  d3,
  d4,
  d5,
  d6,
  d7,
  reset
};
inline constexpr auto all_roles = all_values_of<Role, static_cast<std::size_t>(Role::reset) + 1>();

template <class T>
using ByRole = EnumArray<Role, all_roles.size(), T>;

/// Line `bit` of a parallel bus.
constexpr Role data_line(std::size_t bit) {
  return static_cast<Role>(static_cast<std::size_t>(Role::d0) + bit);
}

std::string_view name_of(Role role);
std::optional<Role> role_called(std::string_view name);

/// The names that channels usually have, most telling first.
const Names& conventional_names(Role role);

/// Where a role is in a capture.
struct Pin {
  std::size_t channel = 0;
  bool inverted = false;

  bool operator==(const Pin&) const = default;
};

using BusPins = ByRole<std::optional<Pin>>;

/// The channel mask of each role; zero for a pin that was not captured.
struct PinMasks : ByRole<ChannelMask> {
  explicit PinMasks(const BusPins& pins);

  /// The levels as the chip sees them.
  [[nodiscard]] ChannelMask levels_at(const Edge& edge) const {
    return edge.levels.high ^ inverted;
  }

  ChannelMask inverted = 0;
};

}  // namespace vfdproto
