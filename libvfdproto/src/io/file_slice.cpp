#include "io/file_slice.hpp"

#include <algorithm>

namespace vfdproto {
namespace {

class FileSlice final : public ByteSource {
 public:
  FileSlice(const File& file, std::uint64_t offset, std::uint64_t size)
      : file_(file), offset_(offset), left_(size) {}

  std::size_t read(std::span<char> into) override {
    const auto wanted = static_cast<std::size_t>(std::min<std::uint64_t>(into.size(), left_));
    const std::size_t count = file_.read_at(offset_, into.first(wanted));
    offset_ += count;
    left_ -= count;
    return count;
  }

 private:
  const File& file_;
  std::uint64_t offset_;
  std::uint64_t left_;
};

}  // namespace

File seekable(Input& input, const std::optional<std::string>& path) {
  if (path) return File::open(*path, input.name());
  File copy = File::temporary();
  std::uint64_t size = 0;
  do {
    copy.write_at(size, input.window());
    size += input.window().size();
    input.consume(input.window().size());
  } while (input.fill());
  return copy;
}

std::unique_ptr<ByteSource> slice_of(const File& file, std::uint64_t offset, std::uint64_t size) {
  return std::make_unique<FileSlice>(file, offset, size);
}

}  // namespace vfdproto
