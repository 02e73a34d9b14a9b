// The part of CommandInterpreter that fills an LCD's RAM a segment line at a time. The traps: the
// mode in force decides where a bit lands; with three grids every ninth place is passed over; and
// past the last line the data runs on into the next device.
#include "base/strings.hpp"
#include "chip/table/interpreter.hpp"

namespace vfdproto {

bool CommandInterpreter::write_interleaved(std::size_t line, ByteSpan data, const Meaning& say) {
  const std::size_t lines = chip_.matrix.segments.size();
  address_ = {Memory::ram, line};
  if (line >= lines) {
    diagnostics_.report(Fault::bad_address, now_,
                        "segment line {} is past the last, {}; its data is assumed to be dropped",
                        line, lines - 1);
    say("line {} is out of range", line);
    return false;
  }
  say("point at line {}", line);
  if (data.empty()) return false;
  say("write {} from line {}", counted(data.size(), "byte"), line);
  if (!state_.settings.grids.known())
    diagnostics_.report_once(
        Fault::assumption,
        "RAM is written before any mode is seen, so four backplanes are assumed");

  const auto grids = static_cast<std::size_t>(state_.settings.grids.value_or(4));
  auto& device = values_[Setting::device];
  interleaved_bits_.resize(chip_.matrix.cell_count(), Cell::unseen);
  for (const auto& byte : data) {
    for (std::size_t bit = 0; bit < 8; ++bit) {
      const std::size_t grid = bank(Setting::write_bank) + bit % grids;
      if (device.value_or(table_.own_device) == table_.own_device)
        interleaved_bits_[chip_.matrix.cell(grid, line)] = cell_of(byte, 7 - bit);
      if (bit % grids + 1 < grids && bit < 7) continue;
      line = (line + 1) % lines;
      if (line == 0) device = (device.value_or(table_.own_device) + 1) % 8;
    }
  }
  address_->offset = line;

  bool changed = false;
  for (std::size_t i = 0; i < matrix_ram().size(); ++i) {
    const auto bits = std::span(interleaved_bits_).subspan(8 * i, 8);
    const auto byte = contains(bits, Cell::unseen) ? std::nullopt : std::optional(byte_of(bits));
    changed |= std::exchange(matrix_ram()[i], byte) != byte;
  }
  return changed;
}

}  // namespace vfdproto
