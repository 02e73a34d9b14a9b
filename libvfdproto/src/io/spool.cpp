#include "io/spool.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "base/fail.hpp"

namespace vfdproto {
namespace {

[[noreturn]] void fail_scratch() {
  fail("cannot use a temporary file: {}; set TMPDIR to a folder with room", std::strerror(errno));
}

}  // namespace

ScratchFile::~ScratchFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

int ScratchFile::descriptor() {
  if (descriptor_ < 0) {
    const char* folder = std::getenv("TMPDIR");
    std::string path =
        fmt::format("{}/vfdproto-XXXXXX", folder != nullptr && *folder != 0 ? folder : "/tmp");
    descriptor_ = mkstemp(path.data());
    if (descriptor_ < 0) fail_scratch();
    unlink(path.c_str());
  }
  return descriptor_;
}

void ScratchFile::write_at(std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        pwrite(descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0) fail_scratch();
    bytes.remove_prefix(static_cast<std::size_t>(count));
    offset += static_cast<std::size_t>(count);
  }
  size_ = std::max(size_, offset);
}

std::size_t ScratchFile::read_at(std::uint64_t offset, std::span<char> into) const {
  if (offset >= size_) return 0;
  const ssize_t count = pread(descriptor_, into.data(), into.size(), static_cast<off_t>(offset));
  if (count < 0) fail_scratch();
  return static_cast<std::size_t>(count);
}

}  // namespace vfdproto
