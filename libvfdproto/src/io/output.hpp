#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "base/format.hpp"

namespace vfdproto {

/// Buffers text on its way to a sink. Call flush() at the end: a destructor could not report
/// a full disk.
class Output {
 public:
  using Sink = std::function<void(std::string_view)>;
  /// The most that one reserve() may ask for.
  static constexpr std::size_t largest_piece = 4096;

  explicit Output(Sink sink) : sink_(std::move(sink)), buffer_(new char[capacity]) {}

  Output& operator<<(std::string_view text) {
    if (text.size() > largest_piece) {
      flush();
      sink_(text);
    } else if (!text.empty()) {
      std::memcpy(reserve(text.size()), text.data(), text.size());
      size_ += text.size();
    }
    return *this;
  }
  Output& operator<<(char c) { return *this << std::string_view(&c, 1); }
  Output& operator<<(std::int64_t number);

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    *this << formatted(format, std::forward<Args>(args)...);
  }

  /// Room to write in place; commit() takes the end of what was written.
  char* reserve(std::size_t size) {
    if (size_ + size > capacity) flush();
    return buffer_.get() + size_;
  }
  void commit(const char* end) { size_ = static_cast<std::size_t>(end - buffer_.get()); }
  void flush();

 private:
  static constexpr std::size_t capacity = 1U << 16;
  Sink sink_;
  std::unique_ptr<char[]> buffer_;  // NOLINT(*-avoid-c-arrays): a vector would touch every page.
  std::size_t size_ = 0;
};

/// What `write` puts on an Output, as a string.
std::string written_by(const std::function<void(Output&)>& write);

}  // namespace vfdproto
