#include "io/inflate.hpp"

#include <isa-l/igzip_lib.h>

namespace vfdproto {
namespace {

class Inflater final : public ByteSource {
 public:
  Inflater(Input compressed, Wrapper wrapper) : input_(std::move(compressed)), wrapper_(wrapper) {
    restart();
  }

  std::size_t read(std::span<char> into) override {
    state_.next_out = reinterpret_cast<std::uint8_t*>(into.data());
    state_.avail_out = static_cast<std::uint32_t>(into.size());
    while (state_.avail_out == into.size()) {
      if (state_.block_state == ISAL_BLOCK_FINISH) {
        // Gzip files may be concatenated, or padded with zeros.
        while (wrapper_ == Wrapper::gzip && input_.peek(1) == std::string_view("\0", 1))
          input_.consume(1);
        if (wrapper_ == Wrapper::none || input_.peek(1).empty()) return 0;
        restart();
        return read(into);
      }
      step();
      const bool starved =
          state_.avail_out == into.size() && state_.block_state != ISAL_BLOCK_FINISH;
      if (starved && !input_.fill()) {
        fail("{}: the compressed data is cut short after {} bytes; copy or export the file again",
             input_.name(), offset_);
      }
    }
    return into.size() - state_.avail_out;
  }

 private:
  void restart() {
    isal_inflate_init(&state_);
    if (wrapper_ == Wrapper::none) return;
    // ISA-L cannot resume a gzip header that arrives in pieces.
    input_.peek(longest_likely_header);
    state_.crc_flag = ISAL_GZIP;
  }

  void step() {
    const std::string_view window = input_.window();
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(window.data()));
    state_.avail_in = static_cast<std::uint32_t>(window.size());
    const int status = isal_inflate(&state_);
    input_.consume(window.size() - state_.avail_in);
    offset_ += window.size() - state_.avail_in;
    if (status == ISAL_DECOMP_OK) return;
    fail("{}: {} near byte {}; the file is damaged, so copy or export it again", input_.name(),
         status == ISAL_INCORRECT_CHECKSUM ? "bad checksum" : "bad compressed data", offset_);
  }

  static constexpr std::size_t longest_likely_header = 300;
  Input input_;
  Wrapper wrapper_;
  std::uint64_t offset_ = 0;
  inflate_state state_;
};

}  // namespace

std::unique_ptr<ByteSource> inflate(Input compressed, Wrapper wrapper) {
  return std::make_unique<Inflater>(std::move(compressed), wrapper);
}

}  // namespace vfdproto
