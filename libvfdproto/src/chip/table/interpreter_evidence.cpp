// The part of CommandInterpreter that judges whether a command was meant for this chip.
#include "base/strings.hpp"
#include "chip/table/interpreter.hpp"

namespace vfdproto {

bool CommandInterpreter::is_text(ByteSpan codes) const {
  const auto is_plain = [this](const auto& code) {
    const char32_t character = code ? chip_.characters.codes.at(*code) : 0;
    return character == U' ' || (character < 0x80 && (is_letter(static_cast<char>(character)) ||
                                                      is_digit(static_cast<char>(character))));
  };
  return 2 * std::count_if(codes.begin(), codes.end(), is_plain) >= std::ssize(codes);
}

/// Any byte is a command or a character, so only what a host would plausibly send is evidence.
CommandEvidence CommandInterpreter::stream_evidence(ByteSpan bytes) const {
  const CommandRow* row = table_.row_for(bytes.front().value_or(0xFF));
  const bool points = row->action == Action::set_address && row->memory == Memory::characters;
  if (row->action == Action::write || row->action == Action::mark || (points && bytes.size() > 1)) {
    // Only one code of each letter is in use, where the chip has two.
    const bool is_ascii = std::all_of(
        bytes.begin() + (points ? 1 : 0), bytes.end(),
        [&](const auto& code) { return code && chip_.characters.codes.at(*code) == *code; });
    return {.kind = "characters",
            .carries_data = true,
            .plausibility =
                is_ascii && address_ && is_text(bytes.last(1)) ? 1 : (is_ascii ? 0.7 : 0.2)};
  }
  return {.kind = points ? "addresses" : "",
          .plausibility = row->action == Action::undefined ? 0 : 0.7};
}

CommandEvidence CommandInterpreter::evidence(Access access, ByteSpan bytes) const {
  if (access == Access::data)
    return {.kind = "data writes", .carries_data = true, .plausibility = 1};
  // A sensor is read all the time. A display is read only for its keys, or to see if it is busy.
  if (access == Access::reply && chip_.ports[Port::keys].empty() && chip_.characters.size == 0)
    return {};
  if (access != Access::command) return {.counts = false};
  const std::uint8_t first = bytes.front().value_or(0xFF);
  const CommandRow* row = table_.row_for(first);
  if (row == nullptr) return {};
  const std::size_t data = bytes.size() - std::min(bytes.size(), row->bits.byte_count());
  CommandEvidence result{.carries_data = data > 0, .plausibility = 1};
  if (table_.is_stream) return stream_evidence(bytes);
  if (row->action == Action::read) {
    if (data > 0) result.kind = formatted("reads of {}", counted(data, "byte"));
    if (row->memory == Memory::keys && data != table_.keys.bytes) result.plausibility = 0.7;
  } else if (row->action == Action::set_address) {
    if (data > 0) result.kind = "RAM writes";
    if (data == 0 && row->memory == Memory::ram) result.plausibility = 0.7;
    if (row->memory == Memory::characters || row->memory == Memory::selected)
      result.plausibility = data == 0 || is_text(bytes.last(data)) ? 1 : 0.6;
  } else if (row->action == Action::write && row->memory == Memory::ram) {
    result.kind = "RAM writes";
  } else {
    result = {.kind = row->name.empty() ? "display control" : row->name + 's', .plausibility = 1};
  }
  // Every datasheet asks for ignored bits to be left at zero.
  if ((first & row->bits.ignored()) != 0) result.plausibility = 0.4;
  return result;
}

}  // namespace vfdproto
