/// Holds a capture's timing and protocol to the datasheet.
#pragma once

#include "vfdproto/decode.hpp"

namespace vfdproto {

struct Finding {
  std::string code;
  std::string message;
  std::uint64_t count = 0;
  std::optional<Time> time;  ///< Of the first instance.
  std::optional<Time> worst_time;
  std::optional<Time> measured;  ///< At the worst instance.
  std::optional<Time> required;
  Names other_messages = {};  ///< Of later instances that differ, up to a few.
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

struct LintOptions {
  Names ignored_codes;
};

/// Faults go in the report, and not to the setup's `on_warning`.
LintReport lint(const Source& capture, const DecodeSetup& setup = {},
                const LintOptions& options = {});

void write_report(std::ostream& out, const LintReport& report, ReportFormat format);

}  // namespace vfdproto
