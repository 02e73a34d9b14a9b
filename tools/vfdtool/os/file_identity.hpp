#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace vfdtool {

/// The same for all names and links of one file.
struct FileIdentity {
  std::uint64_t device;
  std::uint64_t number;

  bool operator==(const FileIdentity&) const = default;
};

/// Empty unless `path` leads to a regular file. "-" is standard input.
std::optional<FileIdentity> identity_of_input(const std::string& path);
/// The same, but "-" is standard output.
std::optional<FileIdentity> identity_of_output(const std::string& path);

}  // namespace vfdtool
