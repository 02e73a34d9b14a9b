// Decimal digits, several at a time. A reader guarantees eight readable bytes (Input::padding).
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace vfdproto {

/// The eight bytes at `at`, the first in the lowest place.
inline std::uint64_t load_word(const char* at) {
  std::uint64_t word = 0;
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(&word, at, sizeof word);
  } else {
    for (int i = 7; i >= 0; --i) word = word << 8 | static_cast<std::uint8_t>(at[i]);
  }
  return word;
}

inline constexpr std::array<std::uint64_t, 19> powers_of_ten = [] {
  std::array<std::uint64_t, 19> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

struct Digits {
  std::uint64_t value = 0;
  std::size_t count = 0;
};

/// Eight digits, the first in the lowest byte. Only the low half of each byte counts.
inline std::uint64_t value_of_digits(std::uint64_t word) {
  word = (word & 0x0F0F0F0F0F0F0F0FU) * (10 << 8 | 1) >> 8;
  word = (word & 0x00FF00FF00FF00FFU) * (100 << 16 | 1) >> 16;
  return (word & 0x0000FFFF0000FFFFU) * (std::uint64_t{10000} << 32 | 1) >> 32;
}

/// The run of digits at `at`, up to eight of them.
inline Digits read_eight_digits(const char* at) {
  const std::uint64_t word = load_word(at) ^ 0x3030303030303030U;
  const std::uint64_t others = ((word + 0x7676767676767676U) | word) & 0x8080808080808080U;
  const auto count = static_cast<std::size_t>(std::countr_zero(others)) / 8;
  if (count == 0) return {};
  return {value_of_digits(word << (64 - 8 * count)), count};
}

/// The run of digits at `at`, up to sixteen of them.
inline Digits read_digits(const char* at) {
  const Digits head = read_eight_digits(at);
  if (head.count < 8) return head;
  const Digits tail = read_eight_digits(at + 8);
  return {head.value * powers_of_ten[tail.count] + tail.value, 8 + tail.count};
}

/// A number as it is written: `digits` times ten to the `power`.
struct Decimal {
  std::uint64_t digits = 0;
  int power = 0;
  bool negative = false;
  bool is_valid = false;
};

/// Moves `at` past a number such as "-3.25e-04", of at most 18 digits.
inline Decimal read_decimal(const char*& at, char decimal_mark) {
  Decimal number{.negative = *at == '-'};
  at += (*at == '-' || *at == '+') ? 1 : 0;
  const auto digit_at = [&at](int place) { return static_cast<std::uint8_t>(at[place] - '0'); };
  // Nearly all have one digit before the mark, and a predicted branch is cheaper than counting.
  const Digits whole =
      at[1] == decimal_mark && digit_at(0) < 10 ? Digits{digit_at(0), 1} : read_digits(at);
  at += whole.count;
  const Digits fraction = *at == decimal_mark ? read_digits(++at) : Digits{};
  at += fraction.count;
  number.digits = whole.value * powers_of_ten[fraction.count] + fraction.value;
  number.power = -static_cast<int>(fraction.count);
  number.is_valid = whole.count > 0 && whole.count + fraction.count <= 18;
  if ((*at | 0x20) == 'e' && (at[1] == '-' || at[1] == '+') && digit_at(2) < 10 &&
      digit_at(3) < 10) {
    const int exponent = digit_at(2) * 10 + digit_at(3);
    number.power += at[1] == '-' ? -exponent : exponent;
    at += 4;
  }
  return number;
}

/// "000" to "999", four bytes apart.
inline constexpr std::array<char, 4000> digit_triples = [] {
  std::array<char, 4000> triples{};
  for (std::size_t i = 0; i < 1000; ++i) {
    triples[4 * i] = static_cast<char>('0' + i / 100);
    triples[4 * i + 1] = static_cast<char>('0' + i / 10 % 10);
    triples[4 * i + 2] = static_cast<char>('0' + i % 10);
  }
  return triples;
}();

/// Writes `value` as `Count` digits, and returns their end. The byte there is overwritten too.
template <int Count>
char* write_digits(char* at, std::uint32_t value) {
  static_assert(Count % 3 == 0);
  if constexpr (Count > 3) at = write_digits<Count - 3>(at, value / 1000);
  std::memcpy(at, &digit_triples[4 * (value % 1000)], 4);
  return at + 3;
}

}  // namespace vfdproto
