#pragma once

#include "decode/decode_job.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {

struct GoldenPlan {
  RecordStyle style;
  Names fields;  ///< Empty for the usual ones.
  Time hold{0};
};

/// Writes the job's decode as a golden file that it passes, and returns how many records it has.
std::uint64_t write_golden(DecodeJob& job, const GoldenPlan& plan, Output& out);

}  // namespace vfdproto
