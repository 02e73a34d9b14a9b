#include "bus/transfer.hpp"

namespace vfdproto {

Bytes Request::joined() const {
  Bytes all = command;
  all.insert(all.end(), bytes.begin(), bytes.end());
  return all;
}

void TransferContents::clear() {
  listed.clear();
  packets.clear();
  payload.clear();
  spare_bits = 0;
  unacknowledged.reset();
  for_other_device = lists_bits = false;
  remark.clear();
}

void TransferContents::add(Access access, ByteSpan bytes, const WireTransfer& transfer) {
  if (bytes.empty()) return;
  packets.push_back({access, bytes.size(), transfer.start, transfer.end});
  payload.insert(payload.end(), bytes.begin(), bytes.end());
}

void ByteLayout::unpack(std::span<const ClockSample> clocks, bool from_dout, Bytes& bytes) const {
  const int line = from_dout ? 2 : 0;
  const std::size_t mirror = low_bit_first ? 0 : 7;
  bytes.clear();
  for (std::size_t first = 0; first + 8 <= clocks.size(); first += clocks_per_byte()) {
    unsigned value = 0;
    ClockSample seen = 0;
    for (std::size_t bit = 0; bit < 8; ++bit) {
      value |= (clocks[first + bit] >> line & 1U) << (bit ^ mirror);
      seen |= clocks[first + bit];
    }
    bytes.emplace_back();
    if ((seen >> line & data_unknown) == 0) bytes.back() = static_cast<std::uint8_t>(value);
  }
}

void ByteLayout::unpack(std::span<const ClockSample> clocks, TransferContents& contents) const {
  unpack(clocks, false, contents.listed);
  contents.spare_bits = clocks.size() % clocks_per_byte() % 8;
}

std::optional<std::size_t> ByteLayout::unacknowledged(std::span<const ClockSample> clocks,
                                                      std::size_t count) const {
  for (std::size_t i = 0; acknowledged && i < count; ++i) {
    const std::size_t ninth = i * clocks_per_byte() + 8;
    if (ninth >= clocks.size() || (clocks[ninth] & data_high) != 0) return i;
  }
  return std::nullopt;
}

Word ByteLayout::pack(const Bytes& bytes, std::size_t reply_from, bool reply_on_dout) const {
  Word word;
  word.clocks.reserve(bytes.size() * clocks_per_byte());
  if (reply_from != SIZE_MAX) word.reply_from = reply_from * clocks_per_byte();
  const ClockSample idle_dout = reply_on_dout ? dout_high : dout_unknown;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const bool on_dout = reply_on_dout && i >= reply_from;
    const ClockSample zero = on_dout ? data_high : idle_dout;
    const ClockSample one = zero | (on_dout ? dout_high : data_high);
    for (int bit = 0; bit < 8; ++bit)
      word.clocks.push_back(
          (bytes[i].value_or(0) >> (low_bit_first ? bit : 7 - bit) & 1) != 0 ? one : zero);
    if (acknowledged) word.clocks.push_back(idle_dout);
  }
  return word;
}

Bytes spi_bytes(std::span<const ClockSample> clocks) {
  Bytes bytes((clocks.size() + 7) / 8, std::uint8_t{0});
  std::size_t place = bytes.size() * 8 - clocks.size();
  for (const ClockSample clock : clocks) {
    auto& byte = bytes[place / 8];
    if ((clock & data_unknown) != 0) byte.reset();
    if (byte && (clock & data_high) != 0) *byte |= static_cast<std::uint8_t>(0x80U >> place % 8);
    ++place;
  }
  return bytes;
}

std::string format_bits(std::span<const ClockSample> clocks) {
  std::string bits;
  for (const ClockSample clock : clocks) bits += "01??"[clock & (data_high | data_unknown)];
  return bits;
}

}  // namespace vfdproto
