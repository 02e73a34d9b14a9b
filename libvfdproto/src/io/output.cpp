#include "io/output.hpp"

#include <charconv>
#include <utility>

namespace vfdproto {

Output& Output::operator<<(std::int64_t number) {
  constexpr std::size_t longest = 20;
  char* at = reserve(longest);
  commit(std::to_chars(at, at + longest, number).ptr);
  return *this;
}

void Output::flush() {
  if (size_ > 0) sink_({buffer_.get(), std::exchange(size_, 0)});
}

std::string written_by(const std::function<void(Output&)>& write) {
  std::string text;
  Output out([&text](std::string_view piece) { text += piece; });
  write(out);
  out.flush();
  return text;
}

}  // namespace vfdproto
