#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "bus/transfer.hpp"
#include "io/json.hpp"

namespace vfdproto {

/// A command as a datasheet draws it, such as "10xxdppp": fixed bits, ignored ones, and a letter
/// for each field. It may go on for further bytes, which have no fixed bits.
class BitPattern {
 public:
  /// Throws unless `value` is such a pattern.
  explicit BitPattern(const Json& value);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::size_t byte_count() const { return text_.size() / 8; }
  [[nodiscard]] bool matches(std::uint8_t first_byte) const;
  /// The ignored bits of the first byte.
  [[nodiscard]] std::uint8_t ignored() const { return first_byte_of(mask('x')); }

  [[nodiscard]] bool has(char field) const { return mask(field) != 0; }
  [[nodiscard]] unsigned value_count(char field) const { return get(~0U, field) + 1; }
  /// A command is its bytes as one number, the first highest.
  [[nodiscard]] unsigned get(std::uint32_t command, char field) const;
  /// The fixed bits, with `value` in `field`. Combine several with |.
  [[nodiscard]] std::uint32_t with(char field, unsigned value) const;
  [[nodiscard]] std::uint32_t fixed_bits() const { return mask('1'); }
  [[nodiscard]] std::uint32_t starting_with(std::uint8_t first_byte) const {
    return std::uint32_t{first_byte} << (text_.size() - 8);
  }
  [[nodiscard]] Bytes bytes_of(std::uint32_t command) const;

 private:
  [[nodiscard]] std::uint32_t mask(char field) const {
    return masks_[static_cast<std::size_t>(field) % masks_.size()];
  }
  [[nodiscard]] std::uint8_t first_byte_of(std::uint32_t command) const {
    return static_cast<std::uint8_t>(command >> (text_.size() - 8));
  }

  std::string text_;
  std::array<std::uint32_t, 128> masks_{};
};

}  // namespace vfdproto
