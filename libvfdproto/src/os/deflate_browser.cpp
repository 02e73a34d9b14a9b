// Emscripten has no zlib here, so the page lends one: see web/src/worker/zlib.ts.
#include <emscripten.h>

#include <array>

#include "base/fail.hpp"
#include "os/deflate.hpp"

// clang-format off
EM_JS(int, host_open_inflater, (bool gzip), { return Module["zlib"].open(gzip); })
EM_JS(void, host_close_inflater, (int handle), { Module["zlib"].close(handle); })
EM_JS(int, host_inflate, (int handle, const char* input, size_t* input_size, char* output, size_t* output_size), {
  const step = Module["zlib"].inflate(handle, HEAPU8.subarray(input, input + HEAPU32[input_size >> 2]),
                                      HEAPU8.subarray(output, output + HEAPU32[output_size >> 2]));
  HEAPU32[input_size >> 2] = step["consumed"];
  HEAPU32[output_size >> 2] = step["produced"];
  return step["status"];
})
EM_JS(size_t, host_deflate, (const char* input, size_t size, char* output, size_t room), {
  const packed = Module["zlib"].deflate(HEAPU8.subarray(input, input + size));
  if (packed.length <= room) HEAPU8.set(packed, output);
  return packed.length;
})
// clang-format on

namespace vfdproto {
namespace {

constexpr auto crc_of_byte = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t crc = byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
    table[byte] = crc;
  }
  return table;
}();

class HostInflateStream final : public InflateStream {
 public:
  explicit HostInflateStream(Wrapper wrapper)
      : handle_(host_open_inflater(wrapper == Wrapper::gzip)) {}
  ~HostInflateStream() override { host_close_inflater(handle_); }

  Progress inflate(std::string_view input, std::span<char> into) override {
    Progress progress{input.size(), into.size(), Status::going};
    progress.status = static_cast<Status>(
        host_inflate(handle_, input.data(), &progress.consumed, into.data(), &progress.produced));
    return progress;
  }

 private:
  int handle_;
};

class HostDeflater final : public Deflater {
 public:
  std::string_view deflate(std::string_view content) override {
    deflated_.resize(content.size() + content.size() / 8 + 1024);
    const std::size_t size =
        host_deflate(content.data(), content.size(), deflated_.data(), deflated_.size());
    if (size > deflated_.size()) fail("cannot compress the output");
    return {deflated_.data(), size};
  }

 private:
  std::string deflated_;
};

}  // namespace

std::uint32_t crc32_after(std::uint32_t crc, std::string_view bytes) {
  crc = ~crc;
  for (const char byte : bytes)
    crc = crc >> 8 ^ crc_of_byte[(crc ^ static_cast<std::uint8_t>(byte)) & 0xFF];
  return ~crc;
}

std::unique_ptr<InflateStream> start_inflating(Wrapper wrapper) {
  return std::make_unique<HostInflateStream>(wrapper);
}

std::unique_ptr<Deflater> make_deflater() { return std::make_unique<HostDeflater>(); }

}  // namespace vfdproto
