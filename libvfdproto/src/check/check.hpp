#pragma once

#include "check/golden.hpp"

namespace vfdproto {

struct CheckResult {
  bool passed = false;
  std::string summary;
  Names details;  ///< Expected beside actual.
};

/// Times count only with a `tolerance`.
CheckResult check(DecodeJob& job, Golden& golden, std::optional<Time> tolerance);

}  // namespace vfdproto
