#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace vfdproto {

/// An open file or pipe. Each failure throws an Error that names it.
class File {
 public:
  /// "-" is standard input. `name` is for messages.
  static File open(const std::string& path, std::string name);
  /// A file with no name, in the system's temporary folder. It is gone when closed.
  static File temporary();

  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  /// Zero for a pipe or a device.
  [[nodiscard]] std::uint64_t size() const;
  /// Waits for at least one byte, and no longer. Returns 0 at the end.
  [[nodiscard]] std::size_t read(std::span<char> into) const;
  /// Fills `into` unless the file ends first. Several threads may call it at once.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;
  void write_at(std::uint64_t offset, std::string_view bytes) const;

 private:
  File(int handle, std::string name) : handle_(handle), name_(std::move(name)) {}
  [[noreturn]] void fail_to(std::string_view action) const;

  int handle_;
  std::string name_;  ///< Empty for a temporary file.
};

}  // namespace vfdproto
