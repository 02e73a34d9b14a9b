#pragma once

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

 private:
  [[noreturn]] void fail_writing() const;

  std::string name_;
  std::string target_;
  std::string temporary_;
  int descriptor_ = -1;
  bool terminal_ = false;
};

/// Makes Ctrl-C, a closed pipe and the like remove unfinished files before they end the program.
void clean_up_on_signals();

}  // namespace vfdtool
