#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace vfdproto {

/// Where to read a capture, frames or readings from. Make one with a factory.
struct Source {
  /// A file, the folder of a Saleae binary export, or "-" for standard input.
  static Source file(const std::filesystem::path& path) { return {path.string()}; }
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
      {};  ///< Called only for a file of known size.
};

}  // namespace vfdproto
