/// Holds a capture to a golden file.
#pragma once

#include "vfdproto/decode.hpp"

namespace vfdproto {

struct CheckOptions {
  std::optional<Time> tolerance;  ///< Compare times too, to within this.
  std::optional<Time> hold =
      {};  ///< Pass over frames that lasted less; if empty, as the golden says.
};

struct CheckResult {
  bool passed = false;
  std::string summary;
  Names details = {};  ///< Expected beside actual.
  std::string capture = {};
};

/// What `setup` leaves empty or at its default, the golden fills in: its board and its options.
CheckResult check(const Source& capture, const Source& golden, const DecodeSetup& setup = {},
                  const CheckOptions& options = {});

void write_report(std::ostream& out, const CheckResult& result, ReportFormat format);

struct GoldenOptions {
  /// The golden that is being replaced. It gives the format, and whatever else is left empty.
  std::optional<Source> previous;
  RecordFormat format = RecordFormat::json;
  std::optional<RecordKind> kind = {};
  std::optional<Names> fields = {};  ///< The only ones that frames keep.
  std::optional<Time> hold = {};     ///< Leave out frames that lasted less.
};

struct GoldenSummary {
  RecordKind kind = RecordKind::frames;
  std::uint64_t count = 0;
};

/// Writes the capture's decode as a golden. Throws NoResult if it would be empty.
GoldenSummary write_golden(const Source& capture, const DecodeSetup& setup, std::ostream& out,
                           const GoldenOptions& options = {});

}  // namespace vfdproto
