// Buffered reading, the same for files, pipes, gzip streams and archive members.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/fail.hpp"

namespace vfdproto {

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Waits for at least one byte, and no longer. Returns 0 at the end.
  virtual std::size_t read(std::span<char> into) = 0;
};

/// Lets a program show progress, and flush its output before the input makes it wait.
struct InputHooks {
  std::function<void(double share_done)> progress;
  std::function<void()> before_wait;
};

/// A window that slides over a ByteSource. Readers may look `padding` bytes past its end, where
/// they find zeros, so that they can load whole words without a bounds check.
class Input {
 public:
  static constexpr std::size_t padding = 64;

  Input(std::string name, std::unique_ptr<ByteSource> source, std::size_t capacity = 1U << 17);

  /// "-" is standard input.
  static Input open(const std::string& path, const InputHooks& hooks = {});
  /// `stream` and `text` must outlive the result.
  static Input from_stream(std::istream& stream, std::string name, const InputHooks& hooks = {});
  static Input from_text(std::string_view text, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view window() const { return {buffer_.get() + begin_, end_ - begin_}; }
  void consume(std::size_t size) { begin_ += size; }
  /// Adds to the window; false at the end of the input. Earlier views become invalid.
  bool fill();
  /// Lets the window grow to `capacity` from the next fill() on.
  void widen(std::size_t capacity) { wanted_capacity_ = capacity; }
  /// The next `size` bytes, or fewer at the end of the input.
  std::string_view peek(std::size_t size);
  /// Copies out like a ByteSource.
  std::size_t read(std::span<char> into);

  /// The next line without its end (LF, CRLF or CR). Valid until the next call.
  std::optional<std::string_view> next_line();
  /// Up to `count` lines, ends included, left in the window.
  std::string_view peek_lines(std::size_t count);
  /// True if next_line() can answer without waiting.
  [[nodiscard]] bool has_line() const;
  /// True if the line last returned had no line end.
  [[nodiscard]] bool line_was_cut() const { return line_was_cut_; }
  /// The number of the line last returned.
  [[nodiscard]] std::uint64_t line_number() const { return line_number_; }
  void count_lines(std::uint64_t count) { line_number_ += count; }

  [[nodiscard]] std::string place() const { return formatted("{}:{}", name_, line_number_); }
  template <class... Args>
  [[noreturn]] void fail_here(fmt::format_string<Args...> format, Args&&... args) const {
    fail("{}: {}", place(), formatted(format, std::forward<Args>(args)...));
  }

 private:
  /// Where the line that starts at `from` ends, its line end included; 0 if not yet known.
  [[nodiscard]] std::size_t line_end(std::size_t from) const;

  std::string name_;
  std::unique_ptr<ByteSource> source_;
  std::size_t capacity_;
  std::unique_ptr<char[]> buffer_;  // NOLINT(*-avoid-c-arrays): a vector would touch every page.
  std::size_t wanted_capacity_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t line_number_ = 0;
  bool ended_ = false;
  bool line_was_cut_ = false;
};

}  // namespace vfdproto
