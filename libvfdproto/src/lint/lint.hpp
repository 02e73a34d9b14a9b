#pragma once

#include "decode/decode_job.hpp"
#include "io/output.hpp"

namespace vfdproto {

struct Finding {
  std::string code;
  std::string message;
  std::uint64_t count = 0;
  std::optional<Time> time;  ///< Of the first instance.
  std::optional<Time> worst_time;
  std::optional<Time> measured;  ///< At the worst instance.
  std::optional<Time> required;
};

/// The tightest instance of one interval, whether or not it passes.
struct Margin {
  std::string code;
  std::string what;
  Time measured{0};
  Time required{0};
  bool assumed = false;
  bool is_maximum = false;
};

struct LintReport {
  std::string file;
  std::vector<Finding> findings;
  /// What the capture cannot decide, or what rests on an assumption. These fail nothing.
  std::vector<Finding> notes;
  std::vector<Margin> margins;
  Time resolution{0};
  bool resolution_stated = false;
};

/// Every code that a finding or note can have.
Names lint_codes();
LintReport lint(DecodeJob& job, const Names& ignored_codes);

void write_lint_text(Output& out, const LintReport& report);
void write_lint_json(Output& out, const LintReport& report);
void write_lint_junit(Output& out, const LintReport& report);

}  // namespace vfdproto
