// The literals and copies of a deflate stream (RFC 1951), without carrying them out. An inflate
// library only gives the bytes, which for a logic capture are nearly all the same.
#pragma once

#include <array>
#include <vector>

#include "io/input.hpp"

namespace vfdproto {

struct DeflateToken {
  std::uint32_t length;    ///< Copies in a row from one distance are joined.
  std::uint16_t distance;  ///< 0 for a literal.
  std::uint8_t literal;
};

class DeflateTokens {
 public:
  static constexpr std::size_t window_bytes = 32768;

  explicit DeflateTokens(Input compressed) : input_(std::move(compressed)) {}

  /// Replaces `tokens` with the next ones. False at the end of the stream.
  bool read(std::vector<DeflateToken>& tokens);
  [[noreturn]] void reject() const;

 private:
  /// A canonical Huffman code.
  class Code {
   public:
    struct Symbol {
      std::uint16_t value = 0;
      std::uint16_t bits = 0;  ///< 0 if no code fits.
    };

    /// False if the lengths give more codes than there is room for.
    bool assign(std::span<const std::uint8_t> lengths);
    [[nodiscard]] Symbol decode(std::uint64_t bits) const {
      const Symbol symbol = short_codes_[bits % short_codes_.size()];
      return symbol.bits != 0 ? symbol : decode_long(bits);
    }

   private:
    static constexpr unsigned short_bits = 10;
    static constexpr unsigned longest_bits = 15;

    [[nodiscard]] Symbol decode_long(std::uint64_t bits) const;

    std::array<Symbol, 1U << short_bits> short_codes_;
    std::array<std::uint16_t, longest_bits + 1> counts_{};
    std::array<std::uint16_t, 288> in_code_order_{};
  };

  void refill();
  void refill_slowly();
  std::uint32_t take(unsigned count);
  unsigned take_symbol(const Code& code);
  std::uint32_t take_repeats(std::uint64_t token_bits, int size);
  void start_block();
  void read_code_lengths();
  void read_coded(std::vector<DeflateToken>& tokens);

  Input input_;
  std::uint64_t bits_ = 0;
  int bit_count_ = 0;  ///< Negative once more were taken than the input has.
  std::uint64_t offset_ = 0;
  Code literals_, distances_;
  std::uint32_t stored_left_ = 0;
  bool in_coded_block_ = false;
  bool in_last_block_ = false;
};

}  // namespace vfdproto
