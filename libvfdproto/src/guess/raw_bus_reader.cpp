#include "base/limits.hpp"
#include "base/strings.hpp"
#include "guess/raw_bus.hpp"

namespace vfdproto {
namespace {

std::string meaning_of(const RawBus& bus, std::string_view bits) {
  const Bytes bytes = bytes_in(bus, bits);
  if (bytes.empty()) return counted(bits.size(), "bit");
  std::string ascii;
  for (const auto& byte : bytes)
    ascii += byte && *byte >= ' ' && *byte <= '~' ? static_cast<char>(*byte) : '.';
  const std::size_t spare = bits.size() - bytes.size() * (bus.has_starts_and_stops ? 9 : 8);
  return formatted("{}  |{}|{}", format_bytes(bytes), ascii,
                   spare > 0 ? "  and " + counted(spare, "bit") : "");
}

}  // namespace

Bytes bytes_in(const RawBus& bus, std::string_view bits) {
  Bytes bytes;
  const std::size_t step = bus.has_starts_and_stops ? 9 : 8;
  for (std::size_t first = bus.leading_bits; first + step <= bits.size(); first += step) {
    unsigned byte = 0;
    for (std::size_t i = 0; i < 8; ++i)
      byte |= bits[first + i] == '1' ? 1U << (bus.low_bit_first ? i : 7 - i) : 0;
    bytes.push_back(contains(bits.substr(first, 8), '?')
                        ? std::nullopt
                        : std::optional(static_cast<std::uint8_t>(byte)));
  }
  return bytes;
}

void RawBusReader::push(std::span<const Edge> edges) {
  for (const Edge& edge : edges) take(edge);
}

void RawBusReader::take(const Edge& edge) {
  const Levels before = std::exchange(levels_, edge.levels).value_or(edge.levels);
  const ChannelMask changed =
      (before.high ^ edge.levels.high) & ~(before.unknown | edge.levels.unknown);
  const auto is_high = [](const Levels& levels, std::size_t channel) {
    return (levels.high & channel_bit(channel)) != 0;
  };
  const auto moved = [changed](std::size_t channel) {
    return (changed & channel_bit(channel)) != 0;
  };
  if (bus_.pause > Time(0) && edge.time - last_clock_ > bus_.pause) end_transfer(last_clock_);
  const bool is_selected = !bus_.select ||
                           is_high(before, *bus_.select) == bus_.selects_when_high ||
                           moved(*bus_.select);
  if (moved(bus_.clock) && is_high(edge.levels, bus_.clock) == bus_.samples_on_rise &&
      is_selected) {
    const bool is_known = (edge.levels.unknown & channel_bit(bus_.data)) == 0;
    bits_ += !is_known ? '?' : (is_high(edge.levels, bus_.data) ? '1' : '0');
    last_clock_ = edge.time;
    if (bits_.size() == limits::transfer_clocks) end_transfer(edge.time);
  }
  if (bus_.select && moved(*bus_.select) &&
      is_high(edge.levels, *bus_.select) != bus_.selects_when_high)
    end_transfer(edge.time);
  if (bus_.has_starts_and_stops && moved(bus_.data) && !moved(bus_.clock) &&
      is_high(edge.levels, bus_.clock)) {
    // The clock has to rise once more before data can signal a stop; that one carries no bit.
    if (bits_.size() % 9 == 1) bits_.pop_back();
    end_transfer(edge.time);
  }
}

void RawBusReader::end_transfer(Time time) {
  if (bits_.empty()) return;
  on_transfer_({.time = time, .bits = bits_, .meaning = meaning_of(bus_, bits_)});
  bits_.clear();
}

}  // namespace vfdproto
