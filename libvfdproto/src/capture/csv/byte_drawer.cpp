#include "capture/csv/byte_drawer.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/csv/layout.hpp"

namespace vfdproto {
namespace {

constexpr ChannelMask clock = 1, data = 2, strobe = 4, reply = 8;

}  // namespace

std::optional<std::uint64_t> parse_table_byte(std::string_view cell) {
  constexpr std::string_view escapes = "0abtnvfr\\\"'";
  constexpr std::string_view escaped{"\0\a\b\t\n\v\f\r\\\"'", 11};
  if (cell.size() == 1) return static_cast<std::uint8_t>(cell[0]);
  if (cell.starts_with("0x") || cell.starts_with("0X") || cell.starts_with("\\x"))
    return parse_unsigned(cell.substr(2), 16);
  if (cell.starts_with("0b")) return parse_word(cell, 2);
  if (cell.size() == 2 && cell[0] == '\\' && contains(escapes, cell[1]))
    return escaped[escapes.find(cell[1])];
  return std::nullopt;
}

void ByteDrawer::add_channels(bool with_reply) {
  for (const char* name : {"CLK", "DIO", "STB"}) info_.add_channel(name);
  if (with_reply) info_.add_channel("DOUT");
}

void ByteDrawer::draw_strobe(Time time, bool selects) {
  if (latest_time() == Time::min()) emit(time - 1ns, {clock | strobe, 0});
  draw(time, selects ? clock : clock | strobe);
}

void ByteDrawer::draw_byte(Time start, Time step, std::uint64_t sent, std::uint64_t answer) {
  for (int bit = 0; bit < 8; ++bit) {
    const ChannelMask high = ((sent >> bit & 1) * data | (answer >> bit & 1) * reply) &
                             first_channels(info_.channels.size());
    draw(start + step * (2 * bit), high);
    draw(start + step * (2 * bit + 1), high | clock);
  }
}

/// Rounded times must not merge edges, so each comes at least a nanosecond after the last.
void ByteDrawer::draw(Time time, ChannelMask high) {
  emit(std::max(time, latest_time() + 1ns), {high, 0});
}

}  // namespace vfdproto
