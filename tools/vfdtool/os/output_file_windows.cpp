#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>
#include <mutex>
#include <random>
#include <utility>

#include "os/console_windows.hpp"
#include "os/output_file.hpp"
#include "os/wide_text_windows.hpp"
#include "vfdproto/error.hpp"

namespace vfdtool {
namespace {

/// Temporary files and their descriptors. Ctrl-C arrives on a thread of its own.
std::map<std::string, int> unfinished;
std::mutex unfinished_mutex;

void remove_unfinished() {
  const std::lock_guard lock(unfinished_mutex);
  for (const auto& [path, descriptor] : std::exchange(unfinished, {})) {
    _close(descriptor);
    _wunlink(widened(path).c_str());
  }
}

BOOL WINAPI end_by_event(DWORD /*event*/) {
  remove_unfinished();
  return FALSE;  // The usual handler then ends the program.
}

void forget_unfinished(const std::string& path) {
  const std::lock_guard lock(unfinished_mutex);
  unfinished.erase(path);
}

std::wstring new_name(const wchar_t* start) {
  std::random_device random;
  return start + std::to_wstring(random()) + std::to_wstring(random());
}

/// NUL, CON, COM3, a named pipe and the like. Windows spells them all out as \\.\NAME.
bool is_device(const std::wstring& path) {
  std::wstring whole(MAX_PATH, 0);
  GetFullPathNameW(path.c_str(), MAX_PATH, whole.data(), nullptr);
  return whole.starts_with(LR"(\\.\)");
}

/// The file that a link leads to, so that the link stays one.
std::wstring behind_links(const std::wstring& path) {
  const DWORD attributes = GetFileAttributesW(path.c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0)
    return path;
  HANDLE file = CreateFileW(path.c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                            OPEN_EXISTING, 0, nullptr);
  std::wstring target(32768, 0);
  target.resize(
      GetFinalPathNameByHandleW(file, target.data(), static_cast<DWORD>(target.size()), 0));
  CloseHandle(file);
  return target.empty() ? path : target;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  const std::wstring wide = widened(path);
  constexpr int may_write = 2;
  if (path == "-") {
    descriptor_ = _dup(_fileno(stdout));
  } else if (is_device(wide)) {
    descriptor_ = _wopen(wide.c_str(), _O_WRONLY | _O_BINARY);
  } else if (_waccess(wide.c_str(), may_write) == 0 || errno == ENOENT) {
    const std::filesystem::path target = behind_links(wide);
    const std::wstring temporary = target.parent_path() / new_name(L".vfdtool-");
    target_ = narrowed(target);
    temporary_ = narrowed(temporary);
    const std::lock_guard lock(unfinished_mutex);
    descriptor_ =
        _wopen(temporary.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE);
    if (descriptor_ >= 0) unfinished[temporary_] = descriptor_;
  }
  if (descriptor_ < 0) fail_writing();
  terminal_ = takes_escapes(descriptor_);
}

OutputFile::~OutputFile() {
  forget_unfinished(temporary_);
  if (descriptor_ >= 0) _close(descriptor_);
  if (!temporary_.empty()) _wunlink(widened(temporary_).c_str());
}

void OutputFile::fail_writing() const {
  throw vfdproto::OutputError(
      name_ + ": cannot write: " + std::strerror(errno) +
      (errno == ENOSPC
           ? "; free some space, or write elsewhere"
           : "; check the path and its permissions, and that no other program has it open"));
}

void OutputFile::write(std::string_view text) const {
  if (is_console(descriptor_) && write_to_console(descriptor_, text)) return;
  while (!text.empty()) {
    const int count = _write(descriptor_, text.data(),
                             static_cast<unsigned>(std::min<std::size_t>(text.size(), 1U << 30)));
    if (count <= 0 && is_pipe(descriptor_)) {
      remove_unfinished();
      constexpr int closed_pipe = 141;  // As a POSIX shell reports it.
      std::_Exit(closed_pipe);
    }
    if (count <= 0) fail_writing();
    text.remove_prefix(static_cast<std::size_t>(count));
  }
}

void OutputFile::commit() {
  // After a power cut, the name must not lead to a file whose content never reached the disk.
  if (!temporary_.empty() && _commit(descriptor_) != 0) fail_writing();
  forget_unfinished(temporary_);
  if (_close(std::exchange(descriptor_, -1)) != 0) fail_writing();
  if (temporary_.empty()) return;
  if (MoveFileExW(widened(temporary_).c_str(), widened(target_).c_str(),
                  MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0) {
    errno = EACCES;
    fail_writing();
  }
  temporary_.clear();
}

std::FILE* open_scratch_file() {
  std::error_code no_folder;
  const auto path = std::filesystem::temp_directory_path(no_folder) / new_name(L"vfdtool-");
  const int descriptor =
      no_folder ? -1
                : _wopen(path.c_str(), _O_RDWR | _O_CREAT | _O_EXCL | _O_BINARY | _O_TEMPORARY,
                         _S_IREAD | _S_IWRITE);
  return descriptor < 0 ? nullptr : _fdopen(descriptor, "w+b");
}

void clean_up_on_signals() { SetConsoleCtrlHandler(end_by_event, TRUE); }

}  // namespace vfdtool
