#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vfdproto/error.hpp>

#include "os/output_file.hpp"

namespace vfdtool {

/// Output that must wait until the command has succeeded. Past a megabyte it waits on disk.
class HeldOutput {
 public:
  void keep(std::string_view text) {
    if (!rest_ && start_.size() + text.size() <= most_in_memory) {
      start_ += text;
      return;
    }
    if (!rest_) rest_.reset(open_scratch_file());
    if (!rest_ || std::fwrite(text.data(), 1, text.size(), rest_.get()) != text.size())
      fail_scratch();
  }

  template <class Write>
  void release(Write write) {
    write(start_);
    if (!rest_) return;
    if (std::fseek(rest_.get(), 0, SEEK_SET) != 0) fail_scratch();
    start_.resize(most_in_memory / 4);
    while (const std::size_t count = std::fread(start_.data(), 1, start_.size(), rest_.get()))
      write({start_.data(), count});
    if (std::ferror(rest_.get()) != 0) fail_scratch();
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] static void fail_scratch() {
    throw vfdproto::OutputError(
        "cannot use a temporary file; set TMPDIR to a folder with room, or give -o FILE");
  }

  static constexpr std::size_t most_in_memory = 1U << 20;

  std::string start_;
  std::unique_ptr<std::FILE, Close> rest_;
};

}  // namespace vfdtool
