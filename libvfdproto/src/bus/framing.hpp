// How a bus marks off its transfers, and how fast it may run.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "vfdproto/frame.hpp"

namespace vfdproto {

enum class Role : std::uint8_t { clk, data, latch, blank, dout };
inline constexpr std::array all_roles{Role::clk, Role::data, Role::latch, Role::blank, Role::dout};
constexpr std::string_view name_of(Role role) {
  constexpr std::array<std::string_view, 5> names{"clk", "data", "latch", "blank", "dout"};
  return names.at(static_cast<std::size_t>(role));
}

/// An array indexed by an enum of `Size` values.
template <class Key, std::size_t Size, class T>
struct EnumArray {
  std::array<T, Size> values{};
  T& operator[](Key key) { return values[static_cast<std::size_t>(key)]; }
  const T& operator[](Key key) const { return values[static_cast<std::size_t>(key)]; }
  bool operator==(const EnumArray&) const = default;
};
template <class T>
using ByRole = EnumArray<Role, all_roles.size(), T>;

/// Where a role is in a capture.
struct Pin {
  std::size_t channel = 0;
  bool inverted = false;
  bool operator==(const Pin&) const = default;
};
using BusPins = ByRole<std::optional<Pin>>;

/// Every bus here takes data on the rising clock edge.
struct Framing {
  enum class Type { latched, start_bit, strobed, two_wire };
  enum class Latch { rising, falling, transparent };
  /// The latch level at which the chip accepts clocks.
  enum class Gate { any, low, high };

  Type type = Type::latched;
  Latch latch = Latch::rising;
  Gate gate = Gate::any;
  bool latch_idles_high = false;
  bool latch_needs_low_clock = false;
  bool data_enable = false;     ///< Start-bit: data reads as 0 while the latch pin is high.
  bool acknowledged = false;    ///< Two-wire: a ninth clock follows each byte.
  std::size_t word_clocks = 0;  ///< The length of a shift register's word, with any start bit.

  [[nodiscard]] bool needs_latch() const { return type == Type::latched || type == Type::strobed; }
  /// A latched chip that shifts at every clock, whatever its latch's level.
  [[nodiscard]] bool is_ungated() const { return type == Type::latched && gate == Gate::any; }
  [[nodiscard]] bool accepts_clocks(bool latch_high) const {
    return gate == Gate::any || latch_high == (gate == Gate::high);
  }
  [[nodiscard]] std::size_t clocks_per_byte() const { return acknowledged ? 9 : 8; }
  bool operator==(const Framing&) const = default;
};

enum class Limit {
  clock_period,
  clock_high,
  clock_low,
  setup,
  hold,
  latch_width,
  clock_to_latch,
  latch_to_clock,
  read_wait,
  read_period,
  digit_blanking,
};
inline constexpr std::size_t limit_count = static_cast<std::size_t>(Limit::digit_blanking) + 1;

struct Minimum {
  Time time{0};  ///< Zero where the datasheet gives none.
  bool assumed = false;
};
using Timing = EnumArray<Limit, limit_count, Minimum>;

/// What the data lines held at one clock, as flags.
using ClockSample = std::uint8_t;
inline constexpr ClockSample data_high = 1, data_unknown = 2, dout_high = 4, dout_unknown = 8;

/// A transfer as the bus saw it, before any chip gives it meaning.
struct WireTransfer {
  enum class Ending : std::uint8_t {
    framed,       ///< By the edge that makes its data take effect.
    transparent,  ///< By a clock that passed straight through an open latch.
    overflow,     ///< By the length limit.
    gap,          ///< By missing data.
    capture_end,
  };

  Time start{0};
  Time end{0};
  std::span<const ClockSample> clocks;
  Ending ending = Ending::framed;
  bool start_seen = true;  ///< False if clocks may have come before the first one here.
};

/// A transfer for the encoder to send.
struct Word {
  std::vector<ClockSample> clocks;
  std::size_t reply_from = SIZE_MAX;  ///< The first clock at which the chip drives.
};

/// The whole bytes in `clocks`, low bit first, from the line that `high` and `unknown` pick.
void unpack_bytes(std::span<const ClockSample> clocks, const Framing& framing, ClockSample high,
                  ClockSample unknown_flag, Bytes& bytes);
/// Appends a byte, low bit first, and its acknowledge. The line it is not on stays high.
void pack_byte(std::uint8_t byte, const Framing& framing, Role line, Word& word);
/// "0110?1".
std::string format_bits(std::span<const ClockSample> clocks);

}  // namespace vfdproto
