// For systems without ISA-L.
#include <zlib.h>

#include "base/fail.hpp"
#include "os/deflate.hpp"

namespace vfdproto {
namespace {

/// zlib never writes to its input, but does not declare it const.
Bytef* bytes_at(const char* text) { return reinterpret_cast<Bytef*>(const_cast<char*>(text)); }

void point_at(z_stream& stream, std::string_view input, std::span<char> output) {
  stream.next_in = bytes_at(input.data());
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = bytes_at(output.data());
  stream.avail_out = static_cast<uInt>(output.size());
}

class ZlibInflateStream final : public InflateStream {
 public:
  explicit ZlibInflateStream(Wrapper wrapper) {
    if (inflateInit2(&stream_, wrapper == Wrapper::gzip ? 16 + MAX_WBITS : -MAX_WBITS) != Z_OK)
      throw std::bad_alloc();
  }
  ~ZlibInflateStream() override { inflateEnd(&stream_); }

  Progress inflate(std::string_view input, std::span<char> into) override {
    point_at(stream_, input, into);
    const int result = ::inflate(&stream_, Z_NO_FLUSH);
    Status status = result == Z_STREAM_END ? Status::finished : Status::going;
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR) {
      const std::string_view cause = stream_.msg != nullptr ? stream_.msg : "";
      status = cause == "incorrect data check" || cause == "incorrect length check"
                   ? Status::bad_checksum
                   : Status::bad_data;
    }
    return {input.size() - stream_.avail_in, into.size() - stream_.avail_out, status};
  }

 private:
  z_stream stream_{};
};

class ZlibDeflater final : public Deflater {
 public:
  ZlibDeflater() {
    constexpr int usual_memory_level = 8;
    if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, usual_memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK)
      throw std::bad_alloc();
  }
  ~ZlibDeflater() override { deflateEnd(&stream_); }

  std::string_view deflate(std::string_view content) override {
    deflateReset(&stream_);
    deflated_.resize(deflateBound(&stream_, static_cast<uLong>(content.size())));
    point_at(stream_, content, deflated_);
    if (::deflate(&stream_, Z_FINISH) != Z_STREAM_END) fail("cannot compress the output");
    return {deflated_.data(), stream_.total_out};
  }

 private:
  z_stream stream_{};
  std::string deflated_;
};

}  // namespace

std::uint32_t crc32_after(std::uint32_t crc, std::string_view bytes) {
  if (bytes.empty()) return crc;  // For a null pointer, zlib starts again.
  return static_cast<std::uint32_t>(crc32_z(crc, bytes_at(bytes.data()), bytes.size()));
}

std::unique_ptr<InflateStream> start_inflating(Wrapper wrapper) {
  return std::make_unique<ZlibInflateStream>(wrapper);
}

std::unique_ptr<Deflater> make_deflater() { return std::make_unique<ZlibDeflater>(); }

}  // namespace vfdproto
