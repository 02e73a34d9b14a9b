#include "chip/engine.hpp"

#include "chip/command_bytes.hpp"
#include "chip/register_file.hpp"
#include "chip/shift_register.hpp"

namespace vfdproto {

std::unique_ptr<Engine> make_engine(const Chain& chain, LinkReader& reader, EngineOptions options,
                                    Diagnostics& diagnostics) {
  switch (chain.front()->chip->engine) {
    case Chip::Engine::command_bytes:
      return std::make_unique<CommandBytesEngine>(*chain.front(), reader, options, diagnostics);
    case Chip::Engine::register_file:
      return std::make_unique<RegisterFileEngine>(chain, options, diagnostics);
    case Chip::Engine::shift_register: break;
  }
  return std::make_unique<ShiftRegisterEngine>(chain, options, diagnostics);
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

}  // namespace vfdproto
