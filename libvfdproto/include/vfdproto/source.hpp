#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vfdproto {

/// The library's strings are UTF-8. On Windows, a path's own conversions are not.
inline std::filesystem::path path_from_utf8(std::string_view name) {
  return std::u8string(name.begin(), name.end());
}

inline std::string path_to_utf8(const std::filesystem::path& path) {
  const std::u8string name = path.u8string();
  return {name.begin(), name.end()};
}

/// Where to read a capture, frames or readings from. Make one with a factory.
struct Source {
  /// A file, the folder of a Saleae binary export, or "-" for standard input.
  static Source file(const std::filesystem::path& path) { return {path_to_utf8(path)}; }
  /// Several files that are one capture: each adds its channels, on the same time axis.
  static Source files(const std::vector<std::filesystem::path>& paths) {
    Source source{paths.empty() ? "" : path_to_utf8(paths.front())};
    if (!paths.empty()) source.more_files.assign(paths.begin() + 1, paths.end());
    return source;
  }
  /// `stream` is in binary mode, and outlives the call that reads it. `name` is for messages.
  static Source from_stream(std::istream& stream, std::string name) {
    return {std::move(name), &stream};
  }
  /// `bytes` outlive the call that reads them.
  static Source from_memory(std::string_view bytes, std::string name) {
    return {std::move(name), nullptr, bytes};
  }

  std::string name;
  std::istream* stream = nullptr;
  std::optional<std::string_view> bytes = {};
  std::function<void(double share_done)> on_progress =
      {};                                              ///< Called only for a file of known size.
  std::vector<std::filesystem::path> more_files = {};  ///< Of a capture only.
};

}  // namespace vfdproto
