#pragma once

#include <functional>
#include <optional>
#include <ostream>

#include "held_output.hpp"
#include "os/output_file.hpp"

namespace vfdtool {

/// An OutputFile as a stream. It has no buffer, since the library writes in large pieces.
class OutputStream : private std::streambuf {
 public:
  explicit OutputStream(const std::string& path, std::function<void()> before_terminal_write = {})
      : file_(path), before_terminal_write_(std::move(before_terminal_write)) {
    stream_.exceptions(std::ios::badbit);  // Lets the file's own error through.
  }

  std::ostream& stream() { return stream_; }
  [[nodiscard]] bool is_terminal() const { return file_.is_terminal(); }
  /// Keeps all that is written from a pipe or a terminal until commit().
  void hold() {
    if (!file_.is_replaced()) held_.emplace();
  }
  void commit() {
    if (held_) held_->release([this](std::string_view text) { file_.write(text); });
    file_.commit();
  }

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    if (before_terminal_write_ && is_terminal()) before_terminal_write_();
    const std::string_view piece(text, static_cast<std::size_t>(size));
    held_ ? held_->keep(piece) : file_.write(piece);
    return size;
  }

  int_type overflow(int_type code) override {
    const char c = traits_type::to_char_type(code);
    if (code != traits_type::eof()) xsputn(&c, 1);
    return traits_type::not_eof(code);
  }

  OutputFile file_;
  std::optional<HeldOutput> held_;
  std::function<void()> before_terminal_write_;
  std::ostream stream_{this};
};

/// Writes a whole side file, such as a JUnit report.
inline void write_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  OutputStream file(path);
  write(file.stream());
  file.commit();
}

}  // namespace vfdtool
