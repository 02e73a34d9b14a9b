#include "io/text_input.hpp"

#include <algorithm>
#include "base/unicode.hpp"
#include "io/inflate.hpp"

namespace vfdproto {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view name;
  std::size_t unit_bytes;
  bool low_byte_first;
};

constexpr WideEncoding utf16le{"UTF-16LE", 2, true};
constexpr WideEncoding utf16be{"UTF-16BE", 2, false};
constexpr WideEncoding utf32le{"UTF-32LE", 4, true};
constexpr WideEncoding utf32be{"UTF-32BE", 4, false};

class Transcoder final : public ByteSource {
 public:
  Transcoder(Input input, WideEncoding encoding) : input_(std::move(input)), encoding_(encoding) {}

  std::size_t read(std::span<char> into) override {
    while (converted_.empty()) {
      while (converted_.size() < into.size() && input_.window().size() >= encoding_.unit_bytes)
        convert_unit();
      if (converted_.empty() && !input_.fill()) return 0;
    }
    const std::size_t count = converted_.copy(into.data(), into.size());
    converted_.erase(0, count);
    return count;
  }

 private:
  void convert_unit() {
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding_.unit_bytes; ++i) {
      const std::size_t place = encoding_.low_byte_first ? encoding_.unit_bytes - 1 - i : i;
      unit = unit << 8 | static_cast<std::uint8_t>(input_.window()[place]);
    }
    input_.consume(encoding_.unit_bytes);
    const bool opens_pair = unit >= 0xD800 && unit < 0xDC00;
    const bool closes_pair = unit >= 0xDC00 && unit < 0xE000;
    if (closes_pair != (pair_start_ != 0) || unit > 0x10FFFF ||
        (opens_pair && encoding_.unit_bytes == 4)) {
      fail("{}: the file starts as {} but is not; save it as UTF-8", input_.name(), encoding_.name);
    }
    if (closes_pair) unit = 0x10000 + ((pair_start_ & 0x3FF) << 10 | (unit & 0x3FF));
    pair_start_ = opens_pair ? unit : 0;
    if (!opens_pair) append_utf8(converted_, unit);
  }

  Input input_;
  WideEncoding encoding_;
  std::string converted_;
  char32_t pair_start_ = 0;
};

/// Goes by the byte-order mark or, without one, by where ASCII characters leave zeros.
std::optional<WideEncoding> wide_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return utf32le;
  if (head.starts_with("\0\0\xFE\xFF"sv)) return utf32be;
  if (head.starts_with("\xFF\xFE")) return utf16le;
  if (head.starts_with("\xFE\xFF")) return utf16be;
  if (head.size() < 4) return std::nullopt;
  if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) return utf16le;
  if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) return utf16be;
  return std::nullopt;
}

}  // namespace

Input unzipped(Input input) {
  if (input.peek(2) != "\x1F\x8B") return input;
  std::string name = input.name();
  return {std::move(name), inflate(std::move(input), Wrapper::gzip)};
}

Input as_text(Input input) {
  // Looking past a short first line would wait on a pipe.
  input.peek(1);
  const std::string_view head = input.window();
  const auto is_plain = [](char c) {
    return static_cast<std::uint8_t>(c) - 0x20U < 0xC0U || c == '\r' || c == '\n';
  };
  if (head.size() < 4 && head.ends_with('\n') && std::all_of(head.begin(), head.end(), is_plain))
    return input;

  input = unzipped(std::move(input));
  if (const auto encoding = wide_encoding(input.peek(4))) {
    std::string name = input.name();
    input = Input(std::move(name), std::make_unique<Transcoder>(std::move(input), *encoding));
  }
  while (input.peek(3) == "\xEF\xBB\xBF") input.consume(3);
  if (input.peek(1).empty())
    fail("{}: the file is empty; check the step that wrote it", input.name());
  return input;
}

}  // namespace vfdproto
