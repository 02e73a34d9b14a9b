// For formats that cannot be read from front to back.
#pragma once

#include "io/input.hpp"
#include "os/file.hpp"

namespace vfdproto {

/// `input` as a file that can be read at any place. `path` names it if it can be opened again;
/// otherwise it is copied to disk.
File seekable(Input& input, const std::optional<std::string>& path);

/// `size` bytes from `offset` on. `file` must outlive the result.
std::unique_ptr<ByteSource> slice_of(const File& file, std::uint64_t offset, std::uint64_t size);

}  // namespace vfdproto
