// Deflate and its checksum, by the fastest library that the platform has.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace vfdproto {

enum class Wrapper { none, gzip };

std::uint32_t crc32_after(std::uint32_t crc, std::string_view bytes);

/// One deflate stream, unpacked a piece at a time.
class InflateStream {
 public:
  enum class Status { going, finished, bad_data, bad_checksum };
  struct Progress {
    std::size_t consumed;
    std::size_t produced;
    Status status;
  };

  virtual ~InflateStream() = default;
  /// A gzip header must be whole in the first `input`.
  virtual Progress inflate(std::string_view input, std::span<char> into) = 0;
};

std::unique_ptr<InflateStream> start_inflating(Wrapper wrapper);

/// Packs whole buffers, and reuses its memory from one to the next.
class Deflater {
 public:
  virtual ~Deflater() = default;
  /// The result has no wrapper, and is valid until the next call.
  virtual std::string_view deflate(std::string_view content) = 0;
};

std::unique_ptr<Deflater> make_deflater();

}  // namespace vfdproto
