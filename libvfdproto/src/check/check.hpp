#pragma once

#include "check/golden.hpp"
#include "decode/decode_job.hpp"
#include "vfdproto/check.hpp"

namespace vfdproto {

CheckResult check(DecodeJob& job, Golden& golden, const CheckOptions& options);

}  // namespace vfdproto
