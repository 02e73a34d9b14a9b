#include "chip/table/key_reply.hpp"

#include <bit>
#include "base/strings.hpp"

namespace vfdproto {

NameSet keys_in(const KeyLayout& layout, const Bytes& reply) {
  NameSet down;
  for (const unsigned place : layout.places)
    down.push_back(layout.no_key_code ? reply[0] == place
                                      : cell_of(reply[place / 8], place % 8) == Cell::high);
  return down;
}

Bytes reply_for(const Chip& chip, const NameSet& keys) {
  const KeyLayout& layout = table_of(chip).keys;
  if (const Names down = chosen_names(chip.ports[Port::keys], keys);
      layout.no_key_code && down.size() > 1) {
    fail("{} reports one key at a time, not {}; keep one", chip.name, join(down, " and "));
  }
  Bytes reply(layout.bytes, layout.no_key_code.value_or(0));
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!keys[i]) continue;
    const unsigned place = layout.places[i];
    auto& byte = reply[layout.no_key_code ? 0 : place / 8];
    byte =
        static_cast<std::uint8_t>(layout.no_key_code ? place : byte.value_or(0) | 1U << place % 8);
  }
  return reply;
}

bool is_plausible_reply(const KeyLayout& layout, ByteSpan reply) {
  if (contains(reply, std::nullopt)) return false;
  if (layout.pressed_bits != 0) return reply[0] != 0xFF;
  if (layout.no_key_code)
    return reply[0] == layout.no_key_code || contains(layout.places, reply[0]);
  // All ones is what a line reads when nothing answers on it.
  return !std::all_of(reply.begin(), reply.end(), [](const auto& byte) { return byte == 0xFF; });
}

bool has_foreign_bits(const KeyLayout& layout, std::size_t first, ByteSpan reply) {
  for (std::size_t i = 0; i < reply.size() && !layout.no_key_code; ++i) {
    for (unsigned bits = reply[i].value_or(0); bits != 0; bits &= bits - 1) {
      if (!contains(layout.places, 8 * (first + i) + static_cast<unsigned>(std::countr_zero(bits))))
        return true;
    }
  }
  return false;
}

NameSet flags_in(const Chip& chip, Port port, std::uint8_t byte) {
  NameSet flags;
  for (std::size_t i = 0; i < chip.ports[port].size(); ++i)
    flags.push_back(((byte >> i & 1) != 0) != (port == Port::leds));
  return flags;
}

std::uint8_t byte_for(Port port, const NameSet& flags) {
  unsigned bits = 0;
  for (std::size_t i = 0; i < flags.size(); ++i) bits |= flags[i] ? 1U << i : 0;
  return static_cast<std::uint8_t>(port == Port::leds ? ~bits : bits);
}

}  // namespace vfdproto
