#include "io/text_input.hpp"

#include <iconv.h>

#include <cerrno>

#include "io/inflate.hpp"

namespace vfdproto {
namespace {

using namespace std::string_view_literals;

class Transcoder final : public ByteSource {
 public:
  Transcoder(Input input, const char* encoding)
      : input_(std::move(input)), encoding_(encoding), converter_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      fail("{}: this system cannot convert {}; save the file as UTF-8", input_.name(), encoding);
    }
  }
  ~Transcoder() override { iconv_close(converter_); }

  std::size_t read(std::span<char> into) override {
    for (;;) {
      char* from = const_cast<char*>(input_.window().data());
      std::size_t from_size = input_.window().size();
      char* to = into.data();
      std::size_t room = into.size();
      const bool stopped =
          iconv(converter_, &from, &from_size, &to, &room) == static_cast<std::size_t>(-1);
      input_.consume(input_.window().size() - from_size);
      if (room < into.size()) return into.size() - room;
      if (stopped && errno == EILSEQ) {
        fail("{}: the file starts as {} but is not; save it as UTF-8", input_.name(), encoding_);
      }
      if (!input_.fill()) return 0;
    }
  }

 private:
  Input input_;
  const char* encoding_;
  iconv_t converter_;
};

/// Goes by the byte-order mark or, without one, by where ASCII characters leave zeros.
const char* wide_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (head.size() < 4) return nullptr;
  if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) return "UTF-16LE";
  if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) return "UTF-16BE";
  return nullptr;
}

}  // namespace

Input unzipped(Input input) {
  if (input.peek(2) != "\x1F\x8B") return input;
  std::string name = input.name();
  return {std::move(name), inflate(std::move(input), Wrapper::gzip)};
}

Input as_text(Input input) {
  input = unzipped(std::move(input));
  if (const char* encoding = wide_encoding(input.peek(4))) {
    std::string name = input.name();
    input = Input(std::move(name), std::make_unique<Transcoder>(std::move(input), encoding));
  }
  while (input.peek(3) == "\xEF\xBB\xBF") input.consume(3);
  if (input.peek(1).empty())
    fail("{}: the file is empty; check the step that wrote it", input.name());
  return input;
}

}  // namespace vfdproto
