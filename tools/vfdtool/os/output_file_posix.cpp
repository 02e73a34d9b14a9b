#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

#include "os/output_file.hpp"
#include "vfdproto/error.hpp"

namespace vfdtool {
namespace {

/// The main output and one side file can be unfinished at once.
std::array<std::atomic<const char*>, 2> unfinished;

void replace_unfinished(const char* from, const char* to) {
  for (auto& slot : unfinished) {
    if (const char* expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

extern "C" void end_by_signal(int number) {
  for (const auto& slot : unfinished) {
    if (const char* path = slot.load()) unlink(path);
  }
  constexpr std::string_view erase_line = "\r\x1b[K";
  if (number == SIGINT && isatty(STDERR_FILENO) != 0 &&
      write(STDERR_FILENO, erase_line.data(), erase_line.size()) < 0)
    errno = 0;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// The 3 of "/dev/fd/3". Opening that name anew would lose the shell's place and its append mode.
std::optional<int> descriptor_named(const std::filesystem::path& path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  if (path.parent_path() != "/dev/fd" && path.parent_path() != "/proc/self/fd") return std::nullopt;
  const std::string name = path.filename().string();
  int number = 0;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), number);
  return parsed.ec == std::errc() && parsed.ptr == name.data() + name.size() ? std::optional(number)
                                                                             : std::nullopt;
}

/// Follows links, even one whose target does not exist yet.
std::filesystem::path behind_links(std::filesystem::path path) {
  std::error_code error;
  for (int depth = 0;
       depth < 40 && !descriptor_named(path) && std::filesystem::is_symlink(path, error); ++depth)
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  const std::filesystem::path target = behind_links(path);
  if (const auto inherited = descriptor_named(target)) {
    descriptor_ = dup(*inherited);
  } else if (exists && !S_ISREG(status.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (!exists || access(path.c_str(), W_OK) == 0) {
    target_ = target.string();
    temporary_ = (target.parent_path() / ".vfdtool-XXXXXX").string();
    replace_unfinished(nullptr, temporary_.c_str());
    descriptor_ = mkstemp(temporary_.data());
    if (descriptor_ < 0) replace_unfinished(temporary_.c_str(), nullptr);
    const mode_t mask = umask(0);
    umask(mask);
    if (descriptor_ >= 0) fchmod(descriptor_, exists ? status.st_mode & 0777 : 0666 & ~mask);
  }
  if (descriptor_ < 0) fail_writing();
  terminal_ = isatty(descriptor_) != 0;
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  replace_unfinished(temporary_.c_str(), nullptr);
}

void OutputFile::fail_writing() const {
  const bool full = errno == ENOSPC || errno == EFBIG || errno == EDQUOT;
  throw vfdproto::OutputError(
      name_ + ": cannot write: " + std::strerror(errno) +
      (full ? "; free some space, or write elsewhere" : "; check the path and its permissions"));
}

void OutputFile::write(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor_, text.data(), text.size());
    if (count < 0 && errno != EINTR) fail_writing();
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
}

void OutputFile::commit() {
  // After a power cut, the name must not lead to a file whose content never reached the disk.
  if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail_writing();
  if (close(std::exchange(descriptor_, -1)) != 0) fail_writing();
  if (temporary_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail_writing();
  replace_unfinished(temporary_.c_str(), nullptr);
  temporary_.clear();
}

std::FILE* open_scratch_file() {
  std::error_code no_folder;
  std::string path = (std::filesystem::temp_directory_path(no_folder) / "vfdtool-XXXXXX").string();
  const int descriptor = no_folder ? -1 : mkstemp(path.data());
  if (descriptor < 0) return nullptr;
  unlink(path.c_str());
  return fdopen(descriptor, "w+b");
}

void clean_up_on_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // nohup and background jobs ignore signals on purpose; a closed pipe always ends the program.
    if (std::signal(number, end_by_signal) == SIG_IGN && number != SIGPIPE)
      std::signal(number, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then shows as a failed write.
}

}  // namespace vfdtool
