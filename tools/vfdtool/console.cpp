#include "console.hpp"

#include <algorithm>

#include "os/terminal.hpp"

namespace vfdtool {

using namespace std::chrono_literals;

Console::Console() : next_progress_(std::chrono::steady_clock::now() + 400ms) {}

std::ostream& Console::open(const std::optional<std::string>& path) {
  return out_.emplace(path.value_or("-"), [this] { erase_progress(); }).stream();
}

void Console::commit() {
  erase_progress();
  if (out_) out_->commit();
}

bool Console::colour() const { return writes_to_terminal() && colour_is_welcome(); }

WarningHandler Console::warning_handler() {
  return [this](const Warning& warning) { warn(format_warning(warning)); };
}

Source Console::source(const Names& paths) {
  std::vector<std::filesystem::path> files;
  for (const std::string& path : paths) files.push_back(path_from_utf8(path));
  Source source = Source::files(files);
  if (errors_go_to_terminal()) source.on_progress = [this](double share) { show_progress(share); };
  return source;
}

void Console::say(std::string_view kind, std::string_view message) {
  erase_progress();
  write_to_errors(fmt::format("vfdtool: {}: {}\n", kind, printable(message)));
}

void Console::show_progress(double share) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + 100ms;
  constexpr std::size_t length = 30;
  share = std::clamp(share, 0.0, 1.0);
  write_to_errors(fmt::format("\r[{:<{}}] {:3.0f} %",
                              std::string(static_cast<std::size_t>(share * length), '#'), length,
                              share * 100));
  progress_shown_ = true;
}

void Console::erase_progress() {
  if (std::exchange(progress_shown_, false)) write_to_errors("\r\x1b[K");
}

}  // namespace vfdtool
