#include "bus/framing.hpp"

namespace vfdproto {

void unpack_bytes(std::span<const ClockSample> clocks, const Framing& framing, ClockSample high,
                  ClockSample unknown_flag, Bytes& bytes) {
  bytes.clear();
  for (std::size_t first = 0; first + 8 <= clocks.size(); first += framing.clocks_per_byte()) {
    unsigned value = 0;
    ClockSample seen = 0;
    for (std::size_t bit = 0; bit < 8; ++bit) {
      value |= ((clocks[first + bit] & high) != 0 ? 1U : 0U) << bit;
      seen |= clocks[first + bit];
    }
    bytes.emplace_back();
    if ((seen & unknown_flag) == 0) bytes.back() = static_cast<std::uint8_t>(value);
  }
}

void pack_byte(std::uint8_t byte, const Framing& framing, Role line, Word& word) {
  const ClockSample carrier = line == Role::dout ? dout_high : data_high;
  const ClockSample other = carrier ^ (data_high | dout_high);
  for (int bit = 0; bit < 8; ++bit)
    word.clocks.push_back((byte >> bit & 1) != 0 ? carrier | other : other);
  if (framing.acknowledged) word.clocks.push_back(dout_high);
}

std::string format_bits(std::span<const ClockSample> clocks) {
  std::string bits;
  for (const ClockSample clock : clocks) bits += "01??"[clock & (data_high | data_unknown)];
  return bits;
}

}  // namespace vfdproto
