// What a person saw on the display.
#pragma once

#include "io/input.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

/// `input` has been through as_text().
std::vector<Reading> read_readings(Input input);

std::vector<Time> times_of(const std::vector<Reading>& readings);

/// Throws NoResult: no wiring fits, because of one of these. With none, it is because of several.
[[noreturn]] void blame(const std::vector<Reading>& suspects);

}  // namespace vfdproto
