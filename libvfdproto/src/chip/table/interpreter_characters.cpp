// The part of CommandInterpreter that keeps the address and writes characters.
#include "base/strings.hpp"
#include "chip/table/interpreter.hpp"

namespace vfdproto {

const LineLayout& CommandInterpreter::layout() const {
  return chip_.characters
      .layouts[values_[Setting::line_mode].value_or(chip_.characters.usual_layout)];
}

/// The same bytes are cut into other lines.
void CommandInterpreter::set_line_mode(unsigned mode) {
  const LineLayout& before = layout();
  const LineLayout& after = chip_.characters.layouts[mode];
  if (&before == &after) return;

  const Bytes old = std::exchange(state_.ram, Bytes(state_.ram.size()));
  for (std::size_t i = 0; i < before.addresses().size(); ++i)
    state_.ram[after.addresses()[i]] = old[before.addresses()[i]];
  if (address_ && address_->memory == Memory::characters && !after.has(address_->offset))
    address_.reset();
  if (auto& shift = values_[Setting::shift]) *shift %= after.line_length();
}

void CommandInterpreter::set_address(Memory memory, std::size_t address, const Meaning& say) {
  if (table_.is_stream && memory == Memory::glyphs) resumed_ = address_;
  address_ = {memory, address};
  if (memory == Memory::glyphs) {
    const GlyphSpec& glyphs = chip_.characters.glyphs;
    address_->offset = address * glyphs.address_step() % glyphs.size();
    if (table_.is_stream) glyph_bytes_left_ = glyphs.bytes;
    say("set glyph address {:02X}", address);
  } else if (memory == Memory::characters) {
    say("set address {:02X}", address);
    if (layout().has(address)) return;
    // Hosts do use the address just past a line, which is the start of the next.
    std::size_t last = address;
    while (last > 0 && !layout().has(last)) --last;
    address_->offset = layout().has(last) ? layout().stepped(last, static_cast<int>(address - last))
                                          : layout().addresses().front();
    say("set address {:02X}, which acts as {:02X}", address, address_->offset);
    if (address != last + 1)
      diagnostics_.report(Fault::bad_address, now_,
                          "address {:02X} is in no line; it is assumed to act as {:02X}", address,
                          address_->offset);
  }
}

void CommandInterpreter::step_address(int by) {
  if (!address_) return;
  std::size_t& offset = address_->offset;
  if (address_->memory == Memory::characters) {
    offset = layout().stepped(offset, by);
    if (chip_.characters.wraps_at_grids &&
        static_cast<int>(offset) == state_.settings.grids.value_or(0))
      offset = 0;
  } else if (address_->memory == Memory::glyphs || address_->memory == Memory::ram) {
    const std::size_t size =
        address_->memory == Memory::ram ? matrix_ram().size() : state_.glyphs.size();
    offset = (offset + size + static_cast<std::size_t>(by)) % size;
  }
}

void CommandInterpreter::shift(int by) {
  auto& shift = values_[Setting::shift];
  if (!shift)
    diagnostics_.report_once(Fault::assumption,
                             "the display is shifted before any clear or home is seen, so it is "
                             "assumed to start unshifted");
  const auto length = static_cast<unsigned>(layout().line_length());
  shift = (shift.value_or(0) + length + static_cast<unsigned>(by)) % length;
}

bool CommandInterpreter::clear_characters() {
  bool changed = false;
  for (const std::uint8_t address : layout().addresses())
    changed |= std::exchange(state_.ram[address], chip_.characters.blank) != chip_.characters.blank;
  address_ = {Memory::characters, layout().addresses().front()};
  return changed;
}

bool CommandInterpreter::write_character(std::optional<std::uint8_t> code, const Meaning& say) {
  const std::size_t address = address_.value_or(Address{}).offset;
  if (say) say("write {} at {:02X}", code_words(chip_, code), address);
  if (!is_set(Setting::fixed_address)) step_address(direction());
  if (is_set(Setting::shift_on_write)) shift(direction());
  last_character_ = address;
  const bool loses_mark =
      chip_.characters.has_marks && std::exchange(matrix_ram()[address], 0) != 0;
  return std::exchange(state_.ram[address], code) != code || loses_mark;
}

bool CommandInterpreter::write_mark(std::uint8_t marks, const Meaning& say) {
  if (!last_character_) say.add("its character is unknown");
  return last_character_ && std::exchange(matrix_ram()[*last_character_], marks) != marks;
}

bool CommandInterpreter::write_glyph_byte(std::optional<std::uint8_t> dots, const Meaning& say) {
  const std::size_t address = address_.value_or(Address{}).offset;
  const GlyphSpec& glyphs = chip_.characters.glyphs;
  say("write {} {} of glyph {}", glyphs.order == GlyphSpec::Order::rows ? "row" : "column",
      address % glyphs.bytes + 1, address / glyphs.bytes);
  step_address(direction());
  if (table_.is_stream && glyph_bytes_left_ == 0) address_ = resumed_;
  return std::exchange(state_.glyphs[address], dots) != dots;
}

}  // namespace vfdproto
