#pragma once

#include "learn/wiring.hpp"

namespace vfdproto {

///  `input` has been through as_text().
std::vector<Reading> read_readings(Input input);

LearnedBoard learn(DecodeJob& job, const std::vector<Reading>& readings);

}  // namespace vfdproto
