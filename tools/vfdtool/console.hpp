// Standard output, standard error and the progress bar: all that the tool shows.
#pragma once

#include "base/diagnostics.hpp"
#include "io/input.hpp"
#include "output_file.hpp"

namespace vfdtool {

class Console {
 public:
  Console();

  /// The command's main output: the file `path` if there is one, or else standard output.
  Output& open(const std::optional<std::string>& path);
  /// Finishes that output. A file is replaced only now.
  void commit();
  /// Shows what has reached standard output so far, and nothing of a file.
  void abandon() noexcept;

  [[nodiscard]] bool writes_to_terminal() const;
  [[nodiscard]] bool colour() const;
  [[nodiscard]] static std::size_t width();

  void note(std::string_view message) { say("note", message); }
  void warn(std::string_view message) { say("warning", message); }
  void error(std::string_view message) { say("error", message); }
  Diagnostics& diagnostics() { return diagnostics_; }
  /// Sums up the warnings past the cap, and returns all that were given.
  const std::vector<Warning>& close_warnings();
  /// For a command that reports the warnings in its own way.
  void silence_warnings() { silent_ = true; }

  InputHooks hooks();

 private:
  void say(std::string_view kind, std::string_view message);
  void show_progress(double share);
  void erase_progress();

  std::optional<OutputFile> file_;
  std::optional<Output> out_;
  Diagnostics diagnostics_;
  std::vector<Warning> warnings_;
  bool warnings_closed_ = false;
  bool silent_ = false;
  std::chrono::steady_clock::time_point next_progress_;
  bool progress_shown_ = false;
};

}  // namespace vfdtool
