// Commands in words, for --show bus.
#pragma once

#include "chip/chip_logic.hpp"

namespace vfdproto {

/// Collects the words for a command, and costs nothing when nobody is listing.
class Meaning {
 public:
  explicit Meaning(std::string* text) : text_(text) {}
  explicit operator bool() const { return text_ != nullptr; }

  /// Replaces what was said before.
  template <class... Args>
  void operator()(fmt::format_string<Args...> format, Args&&... args) const {
    if (text_ != nullptr) *text_ = formatted(format, std::forward<Args>(args)...);
  }
  void add(std::string_view remark) const {
    if (text_ != nullptr && !remark.empty())
      text_->append(text_->empty() ? "" : "; ").append(remark);
  }

 private:
  std::string* text_;
};

/// "data setting: write, fixed address".
std::string words_for(const Chip& chip, const CommandRow& row, std::uint32_t command);

/// "KS1/K1, KS2/K1", or "none".
std::string port_words(const ChipState& state, Port port);

/// "'A'", "glyph 3", or the code in hex.
std::string code_words(const Chip& chip, std::optional<std::uint8_t> code);

}  // namespace vfdproto
