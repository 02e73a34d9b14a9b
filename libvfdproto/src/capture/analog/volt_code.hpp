// Volts in 16 bits, for a second pass that must be cheap. Codes are in the order of their volts,
// and are precise to a thousandth.
#pragma once

#include <algorithm>
#include <cstdint>
#include "base/same_bits.hpp"

namespace vfdproto {

using VoltCode = std::uint16_t;

inline constexpr VoltCode no_volts = 0;

namespace volt_code {
inline constexpr int dropped_bits = 14;
inline constexpr std::int32_t least_magnitude = 103 << 9;  // 2^-24 V.
inline constexpr std::int32_t zero = 0x8000;
}  // namespace volt_code

inline VoltCode code_of(float volts) {
  using namespace volt_code;
  const auto bits = same_bits<std::int32_t>(volts);
  const std::int32_t magnitude = bits & INT32_MAX;
  const std::int32_t steps =
      std::min(std::max((magnitude >> dropped_bits) - least_magnitude, 0), zero - 4);
  const bool is_nan = magnitude > 0x7F800000;
  return static_cast<VoltCode>(is_nan ? no_volts : (bits < 0 ? zero - steps : zero + steps));
}

/// NaN for no_volts.
inline float volts_of(VoltCode code) {
  using namespace volt_code;
  const std::int32_t steps = code - zero;
  const auto magnitude = static_cast<std::uint32_t>((steps < 0 ? -steps : steps) + least_magnitude)
                         << dropped_bits;
  return same_bits<float>(code == no_volts ? 0x7FC00000U
                                           : magnitude | (steps < 0 ? 0x80000000U : 0U));
}

}  // namespace vfdproto
