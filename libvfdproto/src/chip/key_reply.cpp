#include "chip/key_reply.hpp"

#include "base/strings.hpp"

namespace vfdproto {

Names keys_in(const CommandSpec& spec, const Bytes& reply) {
  Names down;
  for (const CommandSpec::Key& key : spec.keys) {
    const bool pressed = spec.no_key_code
                             ? reply[0] == key.place
                             : (reply[key.place / 8].value_or(0) >> key.place % 8 & 1) != 0;
    if (pressed) down.push_back(key.name);
  }
  return down;
}

Bytes reply_for(const Chip& chip, const Names& keys) {
  const CommandSpec& spec = chip.commands;
  if (spec.no_key_code && keys.size() > 1)
    fail("{} reports one key at a time, not {}; keep one", chip.name, join(keys, " and "));
  Bytes reply(spec.key_bytes, spec.no_key_code.value_or(0));
  for (const CommandSpec::Key& key : spec.keys) {
    if (!contains(keys, key.name)) continue;
    auto& byte = reply[spec.no_key_code ? 0 : key.place / 8];
    byte = static_cast<std::uint8_t>(spec.no_key_code ? key.place
                                                      : byte.value_or(0) | 1U << key.place % 8);
  }
  return reply;
}

bool is_plausible_reply(const CommandSpec& spec, const Bytes& reply) {
  if (contains(reply, std::nullopt)) return false;
  if (spec.no_key_code) return reply[0] == spec.no_key_code || !keys_in(spec, reply).empty();
  // All ones is what a line reads when nothing answers on it.
  return !std::all_of(reply.begin(), reply.end(), [](const auto& byte) { return byte == 0xFF; });
}

Names names_in(const Names& names, std::uint8_t bits) {
  Names chosen;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if ((bits >> i & 1) != 0) chosen.push_back(names[i]);
  }
  return chosen;
}

std::uint8_t bits_for(const Names& names, const Names& chosen) {
  unsigned bits = 0;
  for (std::size_t i = 0; i < names.size(); ++i) bits |= contains(chosen, names[i]) ? 1U << i : 0;
  return static_cast<std::uint8_t>(bits);
}

}  // namespace vfdproto
