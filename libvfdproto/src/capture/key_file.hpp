#pragma once

#include <map>

#include "capture/edge.hpp"

namespace vfdproto {

/// The GLib key file in which sigrok and DSView describe an archive. Sections are ignored.
class KeyFile {
 public:
  explicit KeyFile(Input input);

  [[nodiscard]] std::optional<std::string> find(const std::string& key) const;
  /// Throws if the value is there but is no whole number.
  [[nodiscard]] std::optional<std::uint64_t> number(const std::string& key) const;
  [[nodiscard]] std::optional<Frequency> sample_rate() const;
  /// The values of the keys called `prefix` and a number: "probe1", "probe2".
  [[nodiscard]] std::map<std::uint64_t, std::string> numbered(std::string_view prefix) const;

 private:
  std::string name_;
  std::map<std::string, std::string> values_;
};

/// The inverse of the unescaping that KeyFile does.
std::string key_file_value(std::string_view text);

}  // namespace vfdproto
