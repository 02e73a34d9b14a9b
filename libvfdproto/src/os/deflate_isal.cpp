// ISA-L inflates several times as fast as zlib, and inflating is most of the work on a .sr file.
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <vector>

#include "base/fail.hpp"
#include "os/deflate.hpp"

namespace vfdproto {
namespace {

/// ISA-L never writes to its input, but does not declare it const.
std::uint8_t* bytes_at(const char* text) {
  return reinterpret_cast<std::uint8_t*>(const_cast<char*>(text));
}

class IsalInflateStream final : public InflateStream {
 public:
  explicit IsalInflateStream(Wrapper wrapper) {
    isal_inflate_init(&state_);
    if (wrapper == Wrapper::gzip) state_.crc_flag = ISAL_GZIP;
  }

  Progress inflate(std::string_view input, std::span<char> into) override {
    state_.next_in = bytes_at(input.data());
    state_.avail_in = static_cast<std::uint32_t>(input.size());
    state_.next_out = bytes_at(into.data());
    state_.avail_out = static_cast<std::uint32_t>(into.size());
    const int result = isal_inflate(&state_);
    Status status = state_.block_state == ISAL_BLOCK_FINISH ? Status::finished : Status::going;
    if (result != ISAL_DECOMP_OK)
      status = result == ISAL_INCORRECT_CHECKSUM ? Status::bad_checksum : Status::bad_data;
    return {input.size() - state_.avail_in, into.size() - state_.avail_out, status};
  }

 private:
  inflate_state state_;
};

class IsalDeflater final : public Deflater {
 public:
  std::string_view deflate(std::string_view content) override {
    deflated_.resize(std::max(deflated_.size(), content.size() + content.size() / 8 + 1024));
    isal_deflate_stateless_init(&stream_);
    stream_.level = 1;
    stream_.level_buf = work_.data();
    stream_.level_buf_size = static_cast<std::uint32_t>(work_.size());
    stream_.next_in = bytes_at(content.data());
    stream_.avail_in = static_cast<std::uint32_t>(content.size());
    stream_.next_out = bytes_at(deflated_.data());
    stream_.avail_out = static_cast<std::uint32_t>(deflated_.size());
    stream_.end_of_stream = 1;
    if (isal_deflate_stateless(&stream_) != COMP_OK) fail("cannot compress the output");
    return {deflated_.data(), stream_.total_out};
  }

 private:
  isal_zstream stream_{};
  std::vector<std::uint8_t> work_ = std::vector<std::uint8_t>(ISAL_DEF_LVL1_DEFAULT);
  std::string deflated_;
};

}  // namespace

std::uint32_t crc32_after(std::uint32_t crc, std::string_view bytes) {
  return crc32_gzip_refl(crc, bytes_at(bytes.data()), bytes.size());
}

std::unique_ptr<InflateStream> start_inflating(Wrapper wrapper) {
  return std::make_unique<IsalInflateStream>(wrapper);
}

std::unique_ptr<Deflater> make_deflater() { return std::make_unique<IsalDeflater>(); }

}  // namespace vfdproto
