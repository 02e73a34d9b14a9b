// The intervals that datasheets put a minimum on.
#pragma once

#include <string_view>

#include "base/enum_array.hpp"
#include "vfdproto/units.hpp"

namespace vfdproto {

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
  start_setup,
  start_hold,
  stop_setup,
  bus_free,
  address_setup,
  address_hold,
  byte_gap,
};
inline constexpr auto all_limits =
    all_values_of<Limit, static_cast<std::size_t>(Limit::byte_gap) + 1>();

template <class T>
using ByLimit = EnumArray<Limit, all_limits.size(), T>;

struct LimitNames {
  std::string_view key;   ///< In a chip file. One that starts with "max_" is given as a rate.
  std::string_view code;  ///< Of lint's finding.
  std::string_view words;
};

inline constexpr ByLimit<LimitNames> limit_names{{{
    {"max_clock", "clock-rate", "the clock period"},
    {"clock_high", "clock-width", "the clock's high time"},
    {"clock_low", "clock-width", "the clock's low time"},
    {"setup", "setup", "data setup"},
    {"hold", "hold", "data hold"},
    {"latch_width", "latch-width", "the latch pulse"},
    {"clock_to_latch", "clock-to-latch", "last clock to latch"},
    {"latch_to_clock", "latch-to-clock", "latch to first clock"},
    {"read_wait", "read-wait", "the wait before a read"},
    {"max_read_clock", "clock-rate", "the clock period in a read"},
    {"digit_blanking", "blanking", "the dark time between grids"},
    {"start_setup", "start-stop", "clock to repeated start"},
    {"start_hold", "start-stop", "start to first clock"},
    {"stop_setup", "start-stop", "last clock to stop"},
    {"bus_free", "bus-free", "stop to start"},
    {"address_setup", "setup", "RS and R/W setup"},
    {"address_hold", "hold", "RS and R/W hold"},
    {"byte_gap", "byte-gap", "one byte to the next"},
}}};

struct Minimum {
  Time time{0};  ///< Zero where the datasheet gives none.
  bool assumed = false;
};

using Timing = ByLimit<Minimum>;

}  // namespace vfdproto
