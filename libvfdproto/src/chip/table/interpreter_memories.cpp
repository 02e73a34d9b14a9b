// The half of CommandInterpreter that reads and writes memories.
#include "base/strings.hpp"
#include "chip/table/interpreter.hpp"
#include "chip/table/key_reply.hpp"

namespace vfdproto {

bool CommandInterpreter::write(ByteSpan data, const Meaning& say) {
  if (std::exchange(awaits_brightness_, false) && data[0]) {
    values_[Setting::brightness] = data[0].value_or(0) % table_.duties.size();
    say("brightness {}", data[0].value_or(0) % table_.duties.size());
    return false;
  }
  if (!address_) return write_unplaced(data, say);
  if (address_->memory == Memory::ram) return write_ram(address_->offset, data, say);
  if (address_->memory != Memory::characters && address_->memory != Memory::glyphs) {
    refuse_extra(data, 0, say);
    return false;
  }
  bool changed = false;
  for (const auto& byte : data) {
    std::string words;
    const Meaning own(say ? &words : nullptr);
    changed |= address_->memory == Memory::glyphs ? write_glyph_byte(byte, own)
                                                  : write_character(byte, own);
    say.add(words);
  }
  return changed;
}

/// It could have landed anywhere.
bool CommandInterpreter::write_unplaced(ByteSpan data, const Meaning& say) {
  std::string words;
  for (const auto& byte : say ? data : ByteSpan()) words += ' ' + code_words(chip_, byte);
  diagnostics_.report_once(
      Fault::cut_transfer,
      "data is written before any address is seen, so its place is unknown; --show bus lists it");
  say("write{} to an unknown address", words);
  if (data.empty()) return false;
  bool changed = false;
  for (Bytes* memory : {&state_.ram, &state_.glyphs}) {
    for (auto& byte : *memory) changed |= std::exchange(byte, std::nullopt).has_value();
  }
  return changed;
}

bool CommandInterpreter::read(ByteSpan reply, const Meaning& say) {
  if (address_ && address_->memory == Memory::keys) return read_keys(address_->offset, reply, say);
  say("read {}", counted(reply.size(), "byte"));
  for (std::size_t i = 0; i < reply.size(); ++i) step_address(direction());
  return false;
}

bool CommandInterpreter::switch_lamp(std::uint8_t byte, const Meaning& say) {
  const Field<NameSet> lit = flags_in(chip_, Port::leds, byte);
  say("backlight {}", lit->front() ? "on" : "off");
  return std::exchange(state_.ports[Port::leds], lit) != lit;
}

bool CommandInterpreter::write_ram(std::size_t address, ByteSpan data, const Meaning& say) {
  if (chip_.matrix.interleaved) return write_interleaved(address, data, say);
  const auto ram = matrix_ram();
  address_ = {Memory::ram, address};
  if (address >= ram.size()) {
    diagnostics_.report(Fault::bad_address, now_,
                        "address {:02X} is past the last, {:02X}; the chip drops its {}", address,
                        ram.size() - 1, counted(data.size(), "byte"));
    say("address {:02X} is out of range; data dropped", address);
    return false;
  }
  say("set address {:02X}", address);
  if (data.empty()) return false;

  const bool fixed = is_set(Setting::fixed_address);
  if (say)
    say("write {} {} address {:02X} ({})", counted(data.size(), "byte"),
        fixed || data.size() == 1 ? "at" : "from", address,
        chip_.matrix.grids[address / chip_.matrix.bytes_per_grid]);
  check_write_settings(data.size());
  if (fixed) data = data.last(1);
  if (const std::size_t room = ram.size() - address; data.size() > room && !chip_.matrix.wraps) {
    diagnostics_.report(
        Fault::bad_address, now_,
        "the write runs {} past the last address, {:02X}; they are assumed to be dropped",
        counted(data.size() - room, "byte"), ram.size() - 1);
    say.add("the rest is past the RAM");
    data = data.first(room);
  }
  bool changed = false;
  for (const auto& byte : data) changed |= std::exchange(ram[address++ % ram.size()], byte) != byte;
  if (!fixed) address_->offset = chip_.matrix.wraps ? address % ram.size() : address;
  return changed;
}

void CommandInterpreter::check_write_settings(std::size_t count) {
  if (!table_.has(Setting::writing) || is_set(Setting::writing)) return;
  if (values_[Setting::writing]) {
    diagnostics_.report(Fault::write_in_read_mode, now_,
                        "RAM is written while the data setting is {:02X}, not a write; the data is "
                        "assumed to be stored",
                        write_setting_);
  } else if (count > 1) {
    diagnostics_.report_once(
        Fault::assumption,
        "RAM is written before any data setting is seen, so an incrementing address is assumed");
  }
}

bool CommandInterpreter::use_port(const CommandRow& row, ByteSpan data, const Meaning& say) {
  const std::string_view use =
      row.memory == Memory::keys
          ? "read keys"
          : (row.memory == Memory::leds ? "write LED port" : "read switches");
  say("{}{}{}", row.name, row.name.empty() ? "" : ": ", use);
  if (data.empty()) return false;
  if (row.memory == Memory::keys) return read_keys(0, data, say);
  const auto byte = data.front();
  if (!byte) return false;
  const Port port = port_of(row.memory);
  const Field<NameSet> before = std::exchange(state_.ports[port], flags_in(chip_, port, *byte));
  if (say) say("{}, {}: {}", use, port == Port::leds ? "lit" : "high", port_words(state_, port));
  refuse_extra(data, 1, say);
  return state_.ports[port] != before;
}

bool CommandInterpreter::read_keys(std::size_t first, ByteSpan reply, const Meaning& say) {
  const auto held = std::span(key_bytes_).subspan(std::min(first, key_bytes_.size() - 1));
  const ByteSpan own = reply.first(std::min(reply.size(), held.size()));
  if (!is_plausible_reply(table_.keys, own)) {
    diagnostics_.report(
        Fault::bad_reply, now_, "the key reply {} is not the chip's, so it was ignored{}",
        format_bytes({own.begin(), own.end()}),
        chip_.has_pin(Role::dout) ? "; if DOUT is a separate line, map it with --pins dout=CHANNEL"
                                  : "");
    say("read keys: no valid reply");
    return false;
  }
  if (has_foreign_bits(table_.keys, key_bytes_.size() - held.size(), own)) {
    diagnostics_.report(Fault::bad_reply, now_,
                        "the key reply {} has bits that no key of the {} sets; check the chip, and "
                        "the wait before the read",
                        format_bytes({own.begin(), own.end()}), chip_.name);
  }
  bool changed = false;
  if (!std::equal(own.begin(), own.end(), held.begin())) {
    std::copy(own.begin(), own.end(), held.begin());
    const Field<NameSet> keys = keys_in(table_.keys, key_bytes_);
    changed = std::exchange(state_.ports[Port::keys], keys) != keys;
  }
  if (say) say("read keys: {}", port_words(state_, Port::keys));
  refuse_extra(reply, own.size(), say);
  return changed;
}

/// A write that ran into a gap could have put anything anywhere from its address on.
bool CommandInterpreter::forget_cut_command(ByteSpan bytes) {
  const std::uint8_t first = bytes.empty() ? 0 : bytes[0].value_or(0);
  const CommandRow* row = bytes.empty() ? nullptr : table_.row_for(first);
  if (row == nullptr || row->action != Action::set_address || row->memory != Memory::ram)
    return false;
  const std::size_t address = row->bits.get(row->bits.starting_with(first), 'a');
  bool changed = false;
  for (std::size_t i = chip_.matrix.wraps ? 0 : address;
       i < matrix_ram().size() && (!is_set(Setting::fixed_address) || i == address); ++i) {
    changed |= std::exchange(matrix_ram()[i], std::nullopt).has_value();
  }
  return changed;
}

int CommandInterpreter::decode_mask() const {
  const Field<int>& mask = state_.settings.decode_mask;
  if (mask.present() && !mask.known() && !table_.presumed_decode_mask && has_written_ram()) {
    diagnostics_.report_once(
        Fault::assumption,
        "digits were written before any decode mode, so they are read as plain segments; if the "
        "chip's own font is in use, add --option decode_mask=0xFF");
  }
  return mask.value_or(table_.presumed_decode_mask.value_or(0));
}

bool CommandInterpreter::is_shown(std::size_t grid) const {
  // With both pairs off the whole display is, and its picture is kept as on any other chip.
  const unsigned pairs = values_[Setting::grid_pairs].value_or(0);
  return static_cast<int>(grid) < state_.settings.grids.value_or(INT32_MAX) &&
         (pairs == 0 || (pairs >> grid % 2 & 1) != 0);
}

void CommandInterpreter::update_cells() {
  const MatrixSpec& matrix = chip_.matrix;
  const bool all_lit = is_set(Setting::show_all);
  const int mask = all_lit ? 0 : decode_mask();
  const DisplayMode* mode = table_.mode_with_code(values_[Setting::mode]);
  const std::size_t segments = (mode != nullptr ? mode->last_segment : matrix.segments.size()) -
                               values_[Setting::unused_segments].value_or(0);

  Cell* cell = state_.cells.data();
  for (std::size_t address = 0; address < matrix.ram_size(); ++address) {
    const std::size_t grid = address / matrix.bytes_per_grid;
    auto byte = all_lit
                    ? 0xFF
                    : matrix_ram()[(address + bank(Setting::shown_bank) * matrix.bytes_per_grid) %
                                   matrix.ram_size()];
    const bool shown = all_lit || is_shown(grid);
    if (byte && grid < 8 && (mask >> grid & 1) != 0)
      byte = (*byte & 0x80) | table_.font[*byte & 15U].value_or(0);
    const std::size_t first_segment = address % matrix.bytes_per_grid * 8;
    for (std::size_t bit = 0; bit < 8; ++bit)
      *cell++ = shown && first_segment + bit < segments ? cell_of(byte, bit) : Cell::undriven;
  }
  chip_.characters.show(state_, state_.cells.subspan(chip_.first_character_cell()));
  cell += chip_.characters.cell_count();
  const Field<NameSet>& leds = state_.ports[Port::leds];
  for (std::size_t i = 0; i < chip_.ports[Port::leds].size(); ++i)
    *cell++ = !leds.known() ? Cell::unseen : ((*leds)[i] ? Cell::high : Cell::low);
}

}  // namespace vfdproto
