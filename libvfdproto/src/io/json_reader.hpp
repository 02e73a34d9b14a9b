#pragma once

#include <functional>

#include "base/diagnostics.hpp"
#include "io/input.hpp"
#include "io/json.hpp"

namespace vfdproto {

/// Reads one JSON value. Comments are allowed. `input` has been through as_text().
Json read_json(Input input, Diagnostics& diagnostics);
/// The same for text of the program's own.
Json parse_json(std::string_view text, std::string name);

struct JsonRecordHandlers {
  /// Keys under which a document keeps its list of records.
  Names list_keys;
  /// Receives a document without its records: before the first of them, and again when whole.
  std::function<void(const Json&)> on_document;
  std::function<void(const Json&)> on_record;
};

/// Reads records one at a time from a document, a bare list, or JSON Lines.
void read_json_records(Input input, Diagnostics& diagnostics, const JsonRecordHandlers& handlers);

}  // namespace vfdproto
