// Numbers and units as text. Times never pass through a double.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vfdproto/text.hpp"
#include "vfdproto/units.hpp"

namespace vfdproto {

using namespace std::chrono_literals;

std::optional<std::int64_t> parse_integer(std::string_view text);
std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base = 10);
/// Bytes in hex, where "0C..02" stands for a run in either direction: "00..07 40..47".
std::optional<std::vector<std::uint8_t>> parse_hex_runs(std::string_view text);
/// A finite number, with a point or a comma as its decimal mark.
std::optional<double> parse_real(std::string_view text);
/// A decimal number of units of 10^`exponent` ns, rounded to the nearest nanosecond.
std::optional<Time> parse_scaled_time(std::string_view text, int exponent);
/// "2024-01-02T03:04:05.123456780+00:00", as time since 1970.
std::optional<Time> parse_iso_time(std::string_view text);

/// The power of ten that turns a unit ("ms", "seconds") into nanoseconds.
std::optional<int> time_unit_exponent(std::string_view unit);
/// The same for a heading that names a unit: "Time [ms]", "time_ns", "microseconds".
std::optional<int> time_heading_exponent(std::string_view heading);

/// In the unit that suits it: "312.5 us".
std::string format_duration(Time duration);
std::string format_frequency(Frequency rate);
/// Seconds with nine decimals.
std::string format_seconds(Time time);
/// At most `decimals` decimals, without trailing zeros.
std::string format_real(double value, int decimals);

Time period_of(Frequency rate);
Frequency rate_of(Time period);
/// `part` as a share of `whole`.
double share_of(Time part, Time whole);
Time scaled(Time duration, double factor);

}  // namespace vfdproto
