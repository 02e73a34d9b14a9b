#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <mutex>
#include <random>

#include "base/fail.hpp"
#include "os/file.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {
namespace {

unsigned size_of_one_call(std::size_t size) {
  return static_cast<unsigned>(std::min<std::size_t>(size, 1U << 30));
}

/// Windows has no read at an offset that leaves the file's position alone.
class Detour {
 public:
  Detour(int handle, std::uint64_t offset) : handle_(handle), position_(_telli64(handle)) {
    _lseeki64(handle, static_cast<std::int64_t>(offset), SEEK_SET);
  }
  Detour(const Detour&) = delete;
  Detour& operator=(const Detour&) = delete;
  ~Detour() { _lseeki64(handle_, position_, SEEK_SET); }

 private:
  static inline std::mutex one_at_a_time;
  std::lock_guard<std::mutex> lock_{one_at_a_time};
  int handle_;
  std::int64_t position_;
};

}  // namespace

File File::open(const std::string& path, std::string name) {
  const std::filesystem::path wide = path_from_utf8(path);
  File file(path == "-" ? _dup(_fileno(stdin))
                        : _wopen(wide.c_str(), _O_RDONLY | _O_NOINHERIT | _O_BINARY),
            std::move(name));
  if (file.handle_ < 0) file.fail_to("open");
  _setmode(file.handle_, _O_BINARY);
  return file;
}

File File::temporary() {
  std::random_device random;
  std::error_code no_folder;
  const auto path = std::filesystem::temp_directory_path(no_folder) /
                    formatted("vfdproto-{:x}{:x}", random(), random());
  errno = ENOENT;
  File file(no_folder
                ? -1
                : _wopen(path.c_str(), _O_RDWR | _O_CREAT | _O_EXCL | _O_BINARY | _O_TEMPORARY,
                         _S_IREAD | _S_IWRITE),
            "");
  if (file.handle_ < 0) file.fail_to("open");
  return file;
}

File::File(File&& other) noexcept
    : handle_(std::exchange(other.handle_, -1)), name_(std::move(other.name_)) {}

File::~File() {
  if (handle_ >= 0) _close(handle_);
}

void File::fail_to(std::string_view action) const {
  const char* cause = std::strerror(errno);
  if (name_.empty()) fail("cannot use a temporary file: {}; set TMP to a folder with room", cause);
  fail("{}: cannot {}: {}", name_, action, cause);
}

std::uint64_t File::size() const {
  struct _stat64 status {};
  const bool regular = _fstat64(handle_, &status) == 0 && (status.st_mode & _S_IFMT) == _S_IFREG;
  return regular ? static_cast<std::uint64_t>(status.st_size) : 0;
}

std::size_t File::read(std::span<char> into) const {
  const int count = _read(handle_, into.data(), size_of_one_call(into.size()));
  if (count < 0) fail_to("read");
  return static_cast<std::size_t>(count);
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
  const Detour detour(handle_, offset);
  std::size_t done = 0;
  while (done < into.size()) {
    const std::size_t count = read(into.subspan(done));
    if (count == 0) break;
    done += count;
  }
  return done;
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
  const Detour detour(handle_, offset);
  while (!bytes.empty()) {
    const int count = _write(handle_, bytes.data(), size_of_one_call(bytes.size()));
    if (count <= 0) fail_to("write");
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

}  // namespace vfdproto
