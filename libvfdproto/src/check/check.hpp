#pragma once

#include "check/golden.hpp"
#include "vfdproto/check.hpp"

namespace vfdproto {

/// Times count only with a `tolerance`.
CheckResult check(DecodeJob& job, Golden& golden, std::optional<Time> tolerance);

}  // namespace vfdproto
