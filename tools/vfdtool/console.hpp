// Standard output, standard error and the progress bar: all that the tool shows.
#pragma once

#include "output_stream.hpp"
#include "words.hpp"

namespace vfdtool {

class Console {
 public:
  Console();

  /// The command's main output: the file `path` if there is one, or else standard output.
  std::ostream& open(const std::optional<std::string>& path);
  /// Lets nothing of it out before commit().
  void hold_output() { out_->hold(); }
  /// Finishes that output. A file is replaced only now.
  void commit();
  /// Leaves an old file as it was.
  void abandon() noexcept { out_.reset(); }

  [[nodiscard]] bool writes_to_terminal() const { return out_ && out_->is_terminal(); }
  [[nodiscard]] bool colour() const;

  void note(std::string_view message) { say("note", message); }
  void warn(std::string_view message) { say("warning", message); }
  void error(std::string_view message) { say("error", message); }
  WarningHandler warning_handler();

  /// An input, of one file or several, whose progress is shown.
  Source source(const Names& paths);

 private:
  void say(std::string_view kind, std::string_view message);
  void show_progress(double share);
  void erase_progress();

  std::optional<OutputStream> out_;
  std::chrono::steady_clock::time_point next_progress_;
  bool progress_shown_ = false;
};

}  // namespace vfdtool
