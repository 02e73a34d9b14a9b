#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace vfdtool {

/// Standard output ("-"), a device, or a file. A file is written beside its place and moved there
/// by commit(), so an error or a signal leaves the old one whole.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text) const;
  void commit();

  [[nodiscard]] bool is_terminal() const { return terminal_; }
  [[nodiscard]] bool is_replaced() const { return !temporary_.empty(); }

 private:
  [[noreturn]] void fail_writing() const;

  std::string name_;
  std::string target_;
  std::string temporary_;
  int descriptor_ = -1;
  bool terminal_ = false;
};

/// A file with no name under $TMPDIR, open for writing and reading. Null on failure.
std::FILE* open_scratch_file();

/// Makes Ctrl-C, a closed pipe and the like remove unfinished files before they end the program.
void clean_up_on_signals();

}  // namespace vfdtool
