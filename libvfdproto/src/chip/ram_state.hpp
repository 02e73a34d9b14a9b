// What the engines with a display RAM share.
#pragma once

#include "chip/engine.hpp"

namespace vfdproto {

/// Puts a transfer into words, and costs nothing when nobody is listing.
class Meaning {
 public:
  explicit Meaning(std::string* text) : text_(text) {}
  explicit operator bool() const { return text_ != nullptr; }

  template <class... Args>
  void operator()(fmt::format_string<Args...> format, Args&&... args) const {
    if (text_ != nullptr) *text_ = formatted(format, std::forward<Args>(args)...);
  }
  void add(std::string_view remark) const {
    if (text_ != nullptr) text_->append(text_->empty() ? "" : "; ").append(remark);
  }

 private:
  std::string* text_;
};

inline Cell cell_of(std::optional<std::uint8_t> byte, std::size_t bit) {
  return byte ? static_cast<Cell>(*byte >> bit & 1) : Cell::unseen;
}

bool has_written_ram(const ChipState& state);
/// These two also report what a datasheet advises against.
void set_display_on(ChipState& state, bool on, bool from_reset, Time time,
                    Diagnostics& diagnostics);
void set_test_mode(ChipState& state, bool test, Time time, Diagnostics& diagnostics);

}  // namespace vfdproto
