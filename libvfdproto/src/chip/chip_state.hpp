#pragma once

#include <span>

#include "base/enum_array.hpp"
#include "base/name_set.hpp"
#include "bus/transfer.hpp"

namespace vfdproto {

class Chip;

/// One output of a shift register, or one bit of a display RAM as the panel receives it.
enum class Cell : std::uint8_t {
  low = 0,
  high = data_high,
  unseen = data_unknown,
  undriven,  ///< Outside the chip's scan: active for no lamp, whatever its polarity.
};

inline Cell cell_of(std::optional<std::uint8_t> byte, std::size_t bit) {
  return byte ? static_cast<Cell>(*byte >> bit & 1) : Cell::unseen;
}

/// The first eight of `cells`, low bit first. Any that is not high counts as 0.
inline std::uint8_t byte_of(std::span<const Cell> cells) {
  unsigned byte = 0;
  for (std::size_t bit = 0; bit < 8; ++bit) byte |= cells[bit] == Cell::high ? 1U << bit : 0;
  return static_cast<std::uint8_t>(byte);
}

/// What a chip has besides its display.
enum class Port { keys, leds, switches };
inline constexpr auto all_ports = all_values_of<Port, 3>();

template <class T>
using ByPort = EnumArray<Port, all_ports.size(), T>;

/// What a chip holds.
struct ChipContents {
  Bytes ram;
  Bytes glyphs;
  Settings settings;
  ByPort<Field<NameSet>> ports;  ///< Keys down, LEDs lit, switches high.

  bool operator==(const ChipContents&) const = default;
};

struct ChipState : ChipContents {
  const Chip* chip = nullptr;
  std::string prefix;  ///< "u2." on a board of several chips.
  std::span<Cell> cells;

  /// "u2", or "the chip" if it is alone.
  [[nodiscard]] std::string called() const {
    return prefix.empty() ? "the chip" : prefix.substr(0, prefix.size() - 1);
  }
};

/// The chips of one bus, nearest the controller first.
using Chain = std::vector<ChipState*>;

}  // namespace vfdproto
