// A command-byte chip's keys, LED port and switches, between names and bytes.
#pragma once

#include "chip/chip.hpp"

namespace vfdproto {

Names keys_in(const CommandSpec& spec, const Bytes& reply);
/// `keys` are all the chip's own. Throws if it cannot report them together.
Bytes reply_for(const Chip& chip, const Names& keys);
/// True if the chip could have sent `reply`.
bool is_plausible_reply(const CommandSpec& spec, const Bytes& reply);

/// The names whose bit is set, and back.
Names names_in(const Names& names, std::uint8_t bits);
std::uint8_t bits_for(const Names& names, const Names& chosen);

}  // namespace vfdproto
