#pragma once

#include "io/json_reader.hpp"
#include "io/output.hpp"
#include "io/spool.hpp"

namespace vfdproto {

/// JSON values, set aside to be read back in order.
class JsonSpool {
 public:
  /// `write` puts one value on one line.
  void keep(const std::function<void(Output&)>& write) {
    text_.push_all(written_by(write));
    text_.push('\n');
  }

  void rewind() { text_.rewind(); }

  std::optional<Json> next() {
    std::string line;
    for (const char* c = text_.next(); c != nullptr && *c != '\n'; c = text_.next()) line += *c;
    return line.empty() ? std::nullopt : std::optional(parse_json(line, "record"));
  }

 private:
  Spool<char> text_;
};

}  // namespace vfdproto
