#include "io/deflate_tokens.hpp"

#include <algorithm>
#include <bit>

#include "io/digits.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t batch_tokens = 1024;
constexpr unsigned end_of_block = 256;

struct Range {
  std::uint16_t least;
  std::uint8_t extra_bits;
};

/// Each group of `Step` symbols has one more extra bit than the one before, except the first two.
template <std::size_t Count, std::size_t Step>
constexpr std::array<Range, Count> ranges_from(unsigned least) {
  std::array<Range, Count> ranges{};
  for (std::size_t i = 0; i < Count; ++i) {
    ranges[i] = {static_cast<std::uint16_t>(least),
                 static_cast<std::uint8_t>(std::max<std::size_t>(i / Step, 1) - 1)};
    least += 1U << ranges[i].extra_bits;
  }
  return ranges;
}

constexpr auto distance_ranges = ranges_from<30, 2>(1);
constexpr auto length_ranges = [] {
  auto ranges = ranges_from<29, 4>(3);
  ranges.back() = {258, 0};
  return ranges;
}();

unsigned reversed(unsigned code, unsigned bits) {
  unsigned result = 0;
  for (unsigned i = 0; i < bits; ++i) result = result << 1 | (code >> i & 1);
  return result;
}

}  // namespace

bool DeflateTokens::Code::assign(std::span<const std::uint8_t> lengths) {
  counts_.fill(0);
  for (const std::uint8_t length : lengths) ++counts_.at(length);
  std::array<unsigned, longest_bits + 2> next_code{};
  std::array<unsigned, longest_bits + 2> next_place{};
  for (unsigned bits = 1; bits <= longest_bits; ++bits) {
    if (next_code[bits] + counts_[bits] > 1U << bits) return false;
    next_code[bits + 1] = (next_code[bits] + counts_[bits]) << 1;
    next_place[bits + 1] = next_place[bits] + counts_[bits];
  }
  short_codes_.fill({});
  for (std::size_t value = 0; value < lengths.size(); ++value) {
    const Symbol symbol{static_cast<std::uint16_t>(value), lengths[value]};
    if (symbol.bits == 0) continue;
    in_code_order_.at(next_place[symbol.bits]++) = symbol.value;
    if (symbol.bits > short_bits) continue;
    for (std::size_t i = reversed(next_code[symbol.bits]++, symbol.bits); i < short_codes_.size();
         i += std::size_t{1} << symbol.bits)
      short_codes_[i] = symbol;
  }
  return true;
}

DeflateTokens::Code::Symbol DeflateTokens::Code::decode_long(std::uint64_t bits) const {
  unsigned rank = 0;  // Among the codes of this length and all longer ones.
  unsigned place = 0;
  for (std::uint16_t length = 1; length <= longest_bits; ++length, bits >>= 1) {
    rank = rank << 1 | static_cast<unsigned>(bits & 1);
    if (rank < counts_[length]) return {in_code_order_[place + rank], length};
    rank -= counts_[length];
    place += counts_[length];
  }
  return {};
}

void DeflateTokens::reject() const {
  if (bit_count_ < 0)
    fail("{}: the compressed data is cut short after {} bytes; copy or export the file again",
         input_.name(), offset_);
  fail("{}: bad compressed data near byte {}; the file is damaged, so copy or export it again",
       input_.name(), offset_);
}

/// Leaves 48 bits, which is a whole copy, or else all that the input has.
inline void DeflateTokens::refill() {
  if (bit_count_ >= 48) return;
  if (input_.window().size() < 8 || bit_count_ < 0) return refill_slowly();
  // The bits past the count are loaded again, unchanged, next time.
  const auto bytes = static_cast<unsigned>(63 - bit_count_) / 8;
  bits_ |= load_word(input_.window().data()) << bit_count_;
  bit_count_ += static_cast<int>(8 * bytes);
  input_.consume(bytes);
  offset_ += bytes;
}

void DeflateTokens::refill_slowly() {
  if (bit_count_ < 0) reject();
  for (; bit_count_ < 56 && !input_.peek(1).empty(); bit_count_ += 8, ++offset_) {
    bits_ |= std::uint64_t{static_cast<std::uint8_t>(input_.window()[0])} << bit_count_;
    input_.consume(1);
  }
}

inline std::uint32_t DeflateTokens::take(unsigned count) {
  const auto value = static_cast<std::uint32_t>(bits_ & ((std::uint64_t{1} << count) - 1));
  bits_ >>= count;
  bit_count_ -= static_cast<int>(count);
  return value;
}

inline unsigned DeflateTokens::take_symbol(const Code& code) {
  const Code::Symbol symbol = code.decode(bits_);
  if (symbol.bits == 0) reject();
  take(symbol.bits);
  return symbol.value;
}

/// An idle stretch is one token over and over. Returns how often the token just taken follows.
inline std::uint32_t DeflateTokens::take_repeats(std::uint64_t token_bits, int size) {
  const int alike = std::min(std::countr_zero(bits_ ^ token_bits), bit_count_);
  if (alike < size) return 0;
  const auto repeats = static_cast<std::uint32_t>(alike / size);
  take(repeats * static_cast<unsigned>(size));
  return repeats;
}

bool DeflateTokens::read(std::vector<DeflateToken>& tokens) {
  tokens.clear();
  while (tokens.size() < batch_tokens) {
    refill();
    if (in_coded_block_) {
      read_coded(tokens);
    } else if (stored_left_ > 0) {
      --stored_left_;
      tokens.push_back({1, 0, static_cast<std::uint8_t>(take(8))});
    } else if (in_last_block_) {
      break;
    } else {
      start_block();
    }
  }
  return !tokens.empty();
}

void DeflateTokens::start_block() {
  enum : std::uint32_t { stored, fixed_codes, own_codes };
  in_last_block_ = take(1) == 1;
  const std::uint32_t type = take(2);
  in_coded_block_ = type != stored;
  if (type == stored) {
    take(static_cast<unsigned>(bit_count_ & 7));
    stored_left_ = take(16);
    if ((stored_left_ ^ take(16)) != 0xFFFF) reject();
  } else if (type == fixed_codes) {
    std::array<std::uint8_t, 288> lengths{};
    for (std::size_t i = 0; i < lengths.size(); ++i)
      lengths[i] = i < 144 || i >= 280 ? 8 : (i < 256 ? 9 : 7);
    literals_.assign(lengths);
    lengths.fill(5);
    distances_.assign(std::span(lengths).first(32));
  } else if (type == own_codes) {
    read_code_lengths();
  } else {
    reject();
  }
}

void DeflateTokens::read_code_lengths() {
  constexpr std::array<std::uint8_t, 19> order{16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                               11, 4,  12, 3, 13, 2, 14, 1, 15};
  const std::size_t literal_count = take(5) + 257;
  const std::size_t count = literal_count + take(5) + 1;
  std::array<std::uint8_t, order.size()> own_lengths{};
  for (const std::uint8_t symbol : std::span(order).first(take(4) + 4)) {
    refill();
    own_lengths.at(symbol) = static_cast<std::uint8_t>(take(3));
  }
  if (!literals_.assign(own_lengths)) reject();

  std::vector<std::uint8_t> lengths;
  while (lengths.size() < count) {
    refill();
    const unsigned symbol = take_symbol(literals_);
    if (symbol < 16) {
      lengths.push_back(static_cast<std::uint8_t>(symbol));
    } else if (symbol == 16) {
      if (lengths.empty()) reject();
      lengths.resize(lengths.size() + 3 + take(2), std::uint8_t{lengths.back()});
    } else {
      lengths.resize(lengths.size() + (symbol == 17 ? 3 + take(3) : 11 + take(7)));
    }
  }
  const std::span<const std::uint8_t> all = lengths;
  if (all.size() != count || !literals_.assign(all.first(literal_count)) ||
      !distances_.assign(all.subspan(literal_count)))
    reject();
}

void DeflateTokens::read_coded(std::vector<DeflateToken>& tokens) {
  DeflateToken copy{};
  while (tokens.size() < batch_tokens) {
    refill();
    const std::uint64_t token_bits = bits_;
    const int count_before = bit_count_;
    const unsigned symbol = take_symbol(literals_);
    if (symbol <= end_of_block) {
      if (copy.length > 0) tokens.push_back(std::exchange(copy, {}));
      in_coded_block_ = symbol != end_of_block;
      if (!in_coded_block_) return;
      tokens.push_back({1, 0, static_cast<std::uint8_t>(symbol)});
      continue;
    }
    if (symbol - end_of_block > length_ranges.size()) reject();
    const Range lengths = length_ranges[symbol - end_of_block - 1];
    const std::uint32_t length = lengths.least + take(lengths.extra_bits);
    const unsigned far = take_symbol(distances_);
    if (far >= distance_ranges.size()) reject();
    const auto distance = static_cast<std::uint16_t>(distance_ranges[far].least +
                                                     take(distance_ranges[far].extra_bits));
    if (copy.length > 0 && (copy.distance != distance || copy.length >= window_bytes))
      tokens.push_back(std::exchange(copy, {}));
    copy = {copy.length + length * (1 + take_repeats(token_bits, count_before - bit_count_)),
            distance, 0};
  }
  if (copy.length > 0) tokens.push_back(copy);
}

}  // namespace vfdproto
