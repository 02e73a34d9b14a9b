// Value types that several sections of a chip file share.
#pragma once

#include "io/json.hpp"

namespace vfdproto {

/// A list of distinct names, in which "OUT1..OUT33" stands for a run.
Names read_name_runs(const Json& value);
Bytes read_known_bytes(const Json& value);
std::uint8_t read_byte(const Json& value);

/// From 0 to 1 s.
Time read_duration(const Json& value);

}  // namespace vfdproto
