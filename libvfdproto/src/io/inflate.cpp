#include "io/inflate.hpp"

namespace vfdproto {
namespace {

class Inflater final : public ByteSource {
 public:
  Inflater(Input compressed, Wrapper wrapper) : input_(std::move(compressed)), wrapper_(wrapper) {
    start_stream();
  }

  std::size_t read(std::span<char> into) override {
    using Status = InflateStream::Status;
    while (stream_ || start_next_member()) {
      const auto [consumed, produced, status] = stream_->inflate(input_.window(), into);
      input_.consume(consumed);
      offset_ += consumed;
      if (status == Status::bad_data || status == Status::bad_checksum) {
        fail("{}: {} near byte {}; the file is damaged, so copy or export it again", input_.name(),
             status == Status::bad_checksum ? "bad checksum" : "bad compressed data", offset_);
      }
      if (status == Status::finished) stream_.reset();
      if (produced > 0) return produced;
      if (stream_ && !input_.fill()) {
        fail("{}: the compressed data is cut short after {} bytes; copy or export the file again",
             input_.name(), offset_);
      }
    }
    return 0;
  }

 private:
  void start_stream() {
    constexpr std::size_t longest_likely_header = 300;
    if (wrapper_ == Wrapper::gzip) input_.peek(longest_likely_header);
    stream_ = start_inflating(wrapper_);
  }

  /// Gzip files may be concatenated, or padded with zeros.
  bool start_next_member() {
    if (wrapper_ == Wrapper::none) return false;
    while (input_.peek(1) == std::string_view("\0", 1)) input_.consume(1);
    if (input_.peek(1).empty()) return false;
    start_stream();
    return true;
  }

  Input input_;
  Wrapper wrapper_;
  std::uint64_t offset_ = 0;
  std::unique_ptr<InflateStream> stream_;
};

}  // namespace

std::unique_ptr<ByteSource> inflate(Input compressed, Wrapper wrapper) {
  return std::make_unique<Inflater>(std::move(compressed), wrapper);
}

}  // namespace vfdproto
