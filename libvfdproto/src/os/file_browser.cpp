// The page lends its files: see web/src/worker/files.ts. Emscripten's own reach only 2 GiB, and
// are slow to read from a Blob.
#include <emscripten.h>

#include <utility>

#include "base/fail.hpp"
#include "os/file.hpp"

// clang-format off
EM_JS(int, host_open, (const char* path), { return Module["files"].open(UTF8ToString(path)); })
EM_JS(int, host_open_temporary, (), { return Module["files"].openTemporary(); })
EM_JS(void, host_close, (int handle), { Module["files"].close(handle); })
EM_JS(double, host_size, (int handle), { return Module["files"].size(handle); })
EM_JS(int, host_read, (int handle, char* into, size_t size), {
  return Module["files"].read(handle, HEAPU8.subarray(into, into + size));
})
EM_JS(int, host_read_at, (int handle, double offset, char* into, size_t size), {
  return Module["files"].readAt(handle, offset, HEAPU8.subarray(into, into + size));
})
EM_JS(int, host_write_at, (int handle, double offset, const char* bytes, size_t size), {
  return Module["files"].writeAt(handle, offset, HEAPU8.subarray(bytes, bytes + size));
})
// clang-format on

namespace vfdproto {

File File::open(const std::string& path, std::string name) {
  File file(host_open(path.c_str()), std::move(name));
  if (file.handle_ < 0) fail("{}: cannot open: choose this file too", file.name_);
  return file;
}

File File::temporary() { return {host_open_temporary(), ""}; }

File::File(File&& other) noexcept
    : handle_(std::exchange(other.handle_, -1)), name_(std::move(other.name_)) {}

File::~File() {
  if (handle_ >= 0) host_close(handle_);
}

void File::fail_to(std::string_view action) const {
  if (name_.empty()) fail("the browser has too little memory for this capture; use the program");
  fail("{}: cannot {}: it is a folder, or has changed; choose the capture's files again", name_,
       action);
}

std::uint64_t File::size() const { return static_cast<std::uint64_t>(host_size(handle_)); }

std::size_t File::read(std::span<char> into) const {
  const int count = host_read(handle_, into.data(), into.size());
  if (count < 0) fail_to("read");
  return static_cast<std::size_t>(count);
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
  const int count = host_read_at(handle_, static_cast<double>(offset), into.data(), into.size());
  if (count < 0) fail_to("read");
  return static_cast<std::size_t>(count);
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
  if (host_write_at(handle_, static_cast<double>(offset), bytes.data(), bytes.size()) < 0)
    fail_to("write");
}

}  // namespace vfdproto
