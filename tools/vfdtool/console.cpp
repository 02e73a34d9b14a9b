#include "console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "base/numbers.hpp"
#include "base/unicode.hpp"
#include "records/record_writer.hpp"

namespace vfdtool {

Console::Console()
    : diagnostics_([this](const Warning& warning) {
        warnings_.push_back(warning);
        if (!silent_)
          warn(formatted("{}{} [{}]", warning.time ? format_moment(*warning.time) + ": " : "",
                         warning.message, warning.code));
      }),
      next_progress_(std::chrono::steady_clock::now() + 400ms) {}

Output& Console::open(const std::optional<std::string>& path) {
  OutputFile& file = file_.emplace(path.value_or("-"));
  return out_.emplace([this, &file](std::string_view text) {
    if (file.is_terminal()) erase_progress();
    file.write(text);
  });
}

void Console::commit() {
  close_warnings();
  erase_progress();
  if (out_) out_->flush();
  if (file_) file_->commit();
}

void Console::abandon() noexcept {
  try {
    if (out_ && file_ && !file_->replaces_file()) out_->flush();
    close_warnings();
  } catch (const std::exception&) {
    // The error that led here is the one to report.
  }
  out_.reset();
  file_.reset();
}

bool Console::writes_to_terminal() const { return file_ && file_->is_terminal(); }

bool Console::colour() const {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return writes_to_terminal() && (no_colour == nullptr || *no_colour == 0) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t Console::width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 100;
}

const std::vector<Warning>& Console::close_warnings() {
  if (!std::exchange(warnings_closed_, true)) diagnostics_.finish();
  return warnings_;
}

void Console::say(std::string_view kind, std::string_view message) {
  if (out_ && writes_to_terminal()) out_->flush();
  erase_progress();
  std::fputs(formatted("vfdtool: {}: {}\n", kind, printable(message)).c_str(), stderr);
}

InputHooks Console::hooks() {
  InputHooks hooks;
  if (isatty(STDERR_FILENO) != 0) hooks.progress = [this](double share) { show_progress(share); };
  hooks.before_wait = [this] {
    if (out_) out_->flush();
  };
  return hooks;
}

void Console::show_progress(double share) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + 100ms;
  constexpr std::size_t length = 30;
  share = std::clamp(share, 0.0, 1.0);
  std::fputs(
      formatted("\r[{:<{}}] {:3.0f} %", std::string(static_cast<std::size_t>(share * length), '#'),
                length, share * 100)
          .c_str(),
      stderr);
  progress_shown_ = true;
}

void Console::erase_progress() {
  if (std::exchange(progress_shown_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace vfdtool
