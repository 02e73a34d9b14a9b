#include "io/input.hpp"

#include <algorithm>
#include <cstring>
#include <istream>

#include "base/limits.hpp"
#include "os/file.hpp"

namespace vfdproto {
namespace {

class FileSource final : public ByteSource {
 public:
  FileSource(File file, InputHooks hooks)
      : file_(std::move(file)), hooks_(std::move(hooks)), size_(file_.size()) {}

  std::size_t read(std::span<char> into) override {
    if (size_ == 0 && hooks_.before_wait) hooks_.before_wait();
    const std::size_t count = file_.read(into);
    done_ += count;
    if (size_ > 0 && hooks_.progress)
      hooks_.progress(static_cast<double>(done_) / static_cast<double>(size_));
    return count;
  }

 private:
  File file_;
  InputHooks hooks_;
  std::uint64_t size_;
  std::uint64_t done_ = 0;
};

class StreamSource final : public ByteSource {
 public:
  StreamSource(std::istream& stream, InputHooks hooks)
      : stream_(stream), hooks_(std::move(hooks)) {}

  std::size_t read(std::span<char> into) override {
    if (hooks_.before_wait && stream_.rdbuf()->in_avail() <= 0) hooks_.before_wait();
    std::streamsize count = 0;
    if (stream_.read(into.data(), 1)) {
      count = 1 + stream_.readsome(into.data() + 1, static_cast<std::streamsize>(into.size() - 1));
    }
    if (stream_.bad()) fail("cannot read the input stream");
    return static_cast<std::size_t>(count);
  }

 private:
  std::istream& stream_;
  InputHooks hooks_;
};

class TextSource final : public ByteSource {
 public:
  explicit TextSource(std::string_view text) : text_(text) {}

  std::size_t read(std::span<char> into) override {
    const std::size_t count = text_.copy(into.data(), into.size());
    text_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view text_;
};

}  // namespace

Input::Input(std::string name, std::unique_ptr<ByteSource> source, std::size_t capacity)
    : name_(std::move(name)),
      source_(std::move(source)),
      capacity_(capacity),
      buffer_(new char[capacity + padding]) {
  std::memset(buffer_.get(), 0, padding);
}

Input Input::open(const std::string& path, const InputHooks& hooks) {
  const std::string name = path == "-" ? "standard input" : path;
  return {name, std::make_unique<FileSource>(File::open(path, name), hooks)};
}

Input Input::from_stream(std::istream& stream, std::string name, const InputHooks& hooks) {
  return {std::move(name), std::make_unique<StreamSource>(stream, hooks)};
}

Input Input::from_text(std::string_view text, std::string name) {
  return {std::move(name), std::make_unique<TextSource>(text), 1U << 12};
}

bool Input::fill() {
  if (ended_) return false;
  const std::size_t kept = end_ - begin_;
  if (kept > 2 * limits::line_bytes) {
    fail("{}:{}: a line is longer than the limit of {} bytes; is this a text file?", name_,
         line_number_ + 1, limits::line_bytes);
  }
  if (kept > capacity_ / 2 || capacity_ < wanted_capacity_) {
    capacity_ = std::max(2 * capacity_, wanted_capacity_);
    decltype(buffer_) larger(new char[capacity_ + padding]);
    std::memcpy(larger.get(), buffer_.get() + begin_, kept);
    buffer_ = std::move(larger);
  } else {
    std::memmove(buffer_.get(), buffer_.get() + begin_, kept);
  }
  begin_ = 0;
  end_ = kept;
  const std::size_t count = source_->read({buffer_.get() + kept, capacity_ - kept});
  end_ += count;
  std::memset(buffer_.get() + end_, 0, padding);
  ended_ = count == 0;
  return !ended_;
}

std::string_view Input::peek(std::size_t size) {
  while (window().size() < size && fill()) {
  }
  return window().substr(0, size);
}

std::size_t Input::read(std::span<char> into) {
  if (window().empty()) fill();
  const std::size_t count = window().copy(into.data(), into.size());
  consume(count);
  return count;
}

std::size_t Input::line_end(std::size_t from) const {
  const std::string_view text = window();
  const auto* found =
      std::find_if(text.begin() + from, text.end(), [](char c) { return c == '\n' || c == '\r'; });
  const auto at = static_cast<std::size_t>(found - text.begin());
  if (at == text.size()) return 0;
  if (*found == '\n') return at + 1;
  // A CR may be half of a CRLF.
  if (at + 1 == text.size()) return ended_ ? at + 1 : 0;
  return text[at + 1] == '\n' ? at + 2 : at + 1;
}

bool Input::has_line() const { return ended_ || line_end(0) != 0; }

std::optional<std::string_view> Input::next_line() {
  std::string_view line = peek_lines(1);
  if (line.empty()) return std::nullopt;
  consume(line.size());
  ++line_number_;
  if (line.size() > limits::line_bytes) {
    fail_here("this line is longer than the limit of {} bytes", limits::line_bytes);
  }
  line_was_cut_ = !line.ends_with('\n') && !line.ends_with('\r');
  if (line.ends_with('\n')) line.remove_suffix(1);
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

std::string_view Input::peek_lines(std::size_t count) {
  std::size_t size = 0;
  while (count > 0 && size < limits::line_bytes) {
    if (const std::size_t end = line_end(size); end != 0) {
      size = end;
      --count;
    } else if (ended_) {
      return window();
    } else {
      fill();
    }
  }
  return window().substr(0, size);
}

}  // namespace vfdproto
