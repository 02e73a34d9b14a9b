// A chip's keys, LED port and switches, between flags and bytes.
#pragma once

#include "chip/chip_logic.hpp"

namespace vfdproto {

NameSet keys_in(const KeyLayout& layout, const Bytes& reply);
/// Throws if the chip cannot report these keys together.
Bytes reply_for(const Chip& chip, const NameSet& keys);
/// True if the chip could have sent `reply`.
bool is_plausible_reply(const KeyLayout& layout, ByteSpan reply);

/// True if `reply`, which starts at byte `first`, has a 1 where the chip has no key.
bool has_foreign_bits(const KeyLayout& layout, std::size_t first, ByteSpan reply);

/// A port of one byte. A 0 lights an LED, and a 1 is a switch that is high.
NameSet flags_in(const Chip& chip, Port port, std::uint8_t byte);
std::uint8_t byte_for(Port port, const NameSet& flags);

}  // namespace vfdproto
