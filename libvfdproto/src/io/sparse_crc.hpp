// The CRC-32 of samples, from their changes alone.
//
// A CRC is linear. Each byte XOR the byte one sample before it is the data times x^(8 * sample
// bytes)
// + 1, and is zero but at changes. That factor has no divisor in common with the CRC's polynomial,
// so comparing the two sides times it is exactly as strong as comparing the CRCs themselves.
#pragma once

#include <array>
#include <cstdint>

namespace vfdproto {

class SparseCrc {
 public:
  SparseCrc();

  /// `difference` is the byte at `offset` XOR the one a sample before it. Offsets rise.
  void add(std::uint64_t offset, std::uint8_t difference) {
    remainder_ = after_zeros(remainder_, offset - offset_) ^ difference;
    offset_ = offset;
  }

  /// Call it once the last sample was added again, from `size` on, as if zeros followed the data.
  [[nodiscard]] bool matches(std::uint32_t crc, std::uint64_t size, std::size_t sample_bytes) const;

 private:
  /// What a certain number of zero bytes does to each byte of the remainder.
  using Jump = std::array<std::array<std::uint32_t, 256>, 4>;
  static constexpr std::size_t places = 4;
  /// For each hex digit of a count, in each place.
  using Jumps = std::array<std::array<Jump, 15>, places>;

  static std::uint32_t jump(const Jump& table, std::uint32_t value) {
    return table[0][value & 0xFF] ^ table[1][value >> 8 & 0xFF] ^ table[2][value >> 16 & 0xFF] ^
           table[3][value >> 24];
  }

  [[nodiscard]] std::uint32_t after_zeros(std::uint32_t value, std::uint64_t count) const {
    constexpr std::uint64_t longest_jump = 0xF000;
    for (; count >> 4 * places != 0; count -= longest_jump)
      value = jump(jumps_.back().back(), value);
    for (std::size_t place = 0; count != 0; ++place, count >>= 4) {
      if (count % 16 != 0) value = jump(jumps_[place][count % 16 - 1], value);
    }
    return value;
  }

  static const Jumps& all_jumps();

  const Jumps& jumps_;
  std::uint32_t remainder_ = 0;
  std::uint64_t offset_ = 0;
};

}  // namespace vfdproto
