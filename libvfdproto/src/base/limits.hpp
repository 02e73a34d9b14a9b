// Bounds on input and output. docs/formats.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>

#include "vfdproto/units.hpp"

namespace vfdproto::limits {

inline constexpr std::size_t line_bytes = 1U << 20;
inline constexpr std::size_t preamble_lines = 1000;
/// How far down a CSV column that starts empty is searched for its first cell.
inline constexpr std::size_t late_rows = 20'000;
inline constexpr std::size_t channels = 64;
inline constexpr std::size_t vcd_signals = 200'000;
inline constexpr std::size_t json_depth = 64;
inline constexpr std::size_t json_value_bytes = 8U << 20;
inline constexpr std::size_t json_value_nodes = 200'000;
inline constexpr std::size_t chips = 256;
inline constexpr std::size_t digits = 1024;
inline constexpr std::size_t archive_members = 200'000;
inline constexpr std::size_t transfer_clocks = 1U << 18;
inline constexpr std::uint64_t encoded_edges = 500'000'000;
inline constexpr std::uint64_t written_samples = 20'000'000'000;
inline constexpr std::uint64_t warnings_per_code = 5;
/// Among so many of one kind, as many again are shown if they say something new.
inline constexpr std::uint64_t warnings_compared = 2000;
/// Keeps the difference of any two times inside 64 bits.
inline constexpr Time time{4'000'000'000'000'000'000};

}  // namespace vfdproto::limits
