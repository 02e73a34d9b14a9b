#pragma once

#include "decode/decode_job.hpp"
#include "io/output.hpp"
#include "vfdproto/lint.hpp"

namespace vfdproto {

LintReport lint(DecodeJob& job, const Names& ignored_codes);

void write_lint_text(Output& out, const LintReport& report);
void write_lint_json(Output& out, const LintReport& report);
void write_lint_junit(Output& out, const LintReport& report);

}  // namespace vfdproto
