#include "bus/bit_pattern.hpp"

#include <bit>

#include "base/strings.hpp"

namespace vfdproto {

BitPattern::BitPattern(const Json& value) : text_(join(words(value.string()), "")) {
  const bool spelled = text_.find_first_not_of("01abcdefghijklmnopqrstuvwxyz") == std::string::npos;
  if (!spelled || text_.empty() || text_.size() % 8 != 0 || text_.size() > 32) {
    value.fail_here(
        "expected one to four bytes as 0, 1, x and small letters, high bit first, such as "
        "\"10xxdppp\"; found {}",
        quote(value.text));
  }
  if (text_.find_first_of("01", 8) != std::string::npos)
    value.fail_here("only the first byte can have fixed bits; write x in the others");
  for (std::size_t i = 0; i < text_.size(); ++i) {
    const char field = text_[i];
    if (is_letter(field) && field != 'x' && has(field) && text_[i - 1] != field)
      value.fail_here("the bits of '{}' must be side by side", field);
    masks_.at(static_cast<std::size_t>(field)) |= 1U << (text_.size() - 1 - i);
  }
  for (const char field : text_) {
    if (is_letter(field) && field != 'x' && std::popcount(mask(field)) > 8)
      value.fail_here("the field '{}' is wider than the limit of 8 bits", field);
  }
}

bool BitPattern::matches(std::uint8_t first_byte) const {
  return (starting_with(first_byte) & (mask('0') | mask('1'))) == mask('1');
}

unsigned BitPattern::get(std::uint32_t command, char field) const {
  return has(field) ? (command & mask(field)) >> std::countr_zero(mask(field)) : 0;
}

std::uint32_t BitPattern::with(char field, unsigned value) const {
  return fixed_bits() | (has(field) ? value << std::countr_zero(mask(field)) & mask(field) : 0);
}

Bytes BitPattern::bytes_of(std::uint32_t command) const {
  Bytes bytes;
  for (std::size_t i = byte_count(); i-- > 0;)
    bytes.emplace_back(static_cast<std::uint8_t>(command >> 8 * i));
  return bytes;
}

}  // namespace vfdproto
