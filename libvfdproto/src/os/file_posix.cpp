#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "base/fail.hpp"
#include "os/file.hpp"

namespace vfdproto {
namespace {

static_assert(sizeof(off_t) == 8, "captures can be larger than 2 GiB");

template <class Call>
ssize_t despite_signals(Call call) {
  ssize_t count = 0;
  do {
    count = call();
  } while (count < 0 && errno == EINTR);
  return count;
}

}  // namespace

File File::open(const std::string& path, std::string name) {
  File file(path == "-" ? dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC),
            std::move(name));
  if (file.handle_ < 0) file.fail_to("open");
  return file;
}

File File::temporary() {
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      std::string(folder != nullptr && *folder != 0 ? folder : "/tmp") + "/vfdproto-XXXXXX";
  File file(mkstemp(path.data()), "");
  if (file.handle_ < 0) file.fail_to("open");
  unlink(path.c_str());
  return file;
}

File::File(File&& other) noexcept
    : handle_(std::exchange(other.handle_, -1)), name_(std::move(other.name_)) {}

File::~File() {
  if (handle_ >= 0) close(handle_);
}

void File::fail_to(std::string_view action) const {
  const char* cause = std::strerror(errno);
  if (name_.empty())
    fail("cannot use a temporary file: {}; set TMPDIR to a folder with room", cause);
  fail("{}: cannot {}: {}", name_, action, cause);
}

std::uint64_t File::size() const {
  struct stat status {};
  const bool regular = fstat(handle_, &status) == 0 && S_ISREG(status.st_mode);
  return regular ? static_cast<std::uint64_t>(status.st_size) : 0;
}

std::size_t File::read(std::span<char> into) const {
  const ssize_t count = despite_signals([&] { return ::read(handle_, into.data(), into.size()); });
  if (count < 0) fail_to("read");
  return static_cast<std::size_t>(count);
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = despite_signals([&] {
      return pread(handle_, into.data() + done, into.size() - done,
                   static_cast<off_t>(offset + done));
    });
    if (count < 0) fail_to("read");
    if (count == 0) break;
    done += static_cast<std::size_t>(count);
  }
  return done;
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = despite_signals(
        [&] { return pwrite(handle_, bytes.data(), bytes.size(), static_cast<off_t>(offset)); });
    if (count < 0) fail_to("write");
    bytes.remove_prefix(static_cast<std::size_t>(count));
    offset += static_cast<std::size_t>(count);
  }
}

}  // namespace vfdproto
