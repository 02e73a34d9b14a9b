#include "chip/table/interpreter.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "chip/table/key_reply.hpp"
#include "chip/table/setting_values.hpp"

namespace vfdproto {

CommandInterpreter::CommandInterpreter(ChipState& state, bool from_reset, Diagnostics& diagnostics)
    : state_(state),
      chip_(*state.chip),
      table_(table_of(chip_)),
      from_reset_(from_reset),
      diagnostics_(diagnostics),
      bit_order_(chip_, diagnostics),
      key_bytes_(table_.keys.bytes) {
  values_ = from_reset ? table_.power_on : table_.presumed;
  values_[Setting::test] = 0;
  state.ram.resize(chip_.ram_size());
  state.glyphs.resize(chip_.characters.glyphs.size());
  if (from_reset) clear_if_power_on_does();
  state.settings = settings();
  for (const Port port : all_ports) {
    if (!chip_.ports[port].empty()) state.ports[port] = unknown;
  }
  if (from_reset && table_.power_on_leds)
    state.ports[Port::leds] = flags_in(chip_, Port::leds, *table_.power_on_leds);
}

void CommandInterpreter::clear_if_power_on_does() {
  if (!chip_.characters.clear_at_power_on) return;
  clear_characters();
  std::fill(matrix_ram().begin(), matrix_ram().end(), 0);
}

bool CommandInterpreter::reset() {
  const ChipContents before = state_;
  for (std::size_t i = 0; i < values_.values.size(); ++i) {
    const bool is_kept = table_.reset_keeps_contents && static_cast<Setting>(i) == Setting::mode;
    if (table_.power_on.values.at(i) && !is_kept)
      values_.values.at(i) = table_.power_on.values.at(i);
  }
  unfinished_.clear();
  glyph_bytes_left_ = 0;
  if (!table_.reset_keeps_contents) {
    for (Bytes* memory : {&state_.ram, &state_.glyphs})
      memory->assign(memory->size(), std::nullopt);
    clear_if_power_on_does();
  }
  state_.settings = settings();
  return before != state_;
}

bool CommandInterpreter::run(const TransferContents::Packet& packet, ByteSpan bytes,
                             const Meaning& say) {
  now_ = packet.end;
  if (packet.access == Access::lamp) return switch_lamp(bytes[0].value_or(0), say);
  check_not_busy(packet, bytes);
  if (packet.access == Access::status) {
    say("read status");
    return false;
  }
  busy_ = table_.busy;
  busy_since_ = packet.end;
  const auto masks_before = masks();

  const bool changed = packet.access == Access::command
                           ? (table_.is_stream ? run_stream(bytes, say) : run_command(bytes, say))
                           : (packet.access == Access::data ? write(bytes, say) : read(bytes, say));
  const Settings now = settings();
  return std::exchange(state_.settings, now) != now || changed || masks() != masks_before;
}

void CommandInterpreter::check_not_busy(const TransferContents::Packet& packet, ByteSpan bytes) {
  if (packet.access == Access::status) {
    if ((bytes[0].value_or(0) & 0x80) == 0) busy_ = 0ns;
    return;
  }
  // The times are for a typical oscillator, and a fast one takes a quarter less.
  const Time waited = packet.start - busy_since_;
  if (busy_ == 0ns || waited >= busy_ * 3 / 4) return;
  diagnostics_.report(Fault::busy, now_,
                      "a byte comes {} after one that takes {}, so the chip may drop it; it is "
                      "assumed to arrive. If the host reads the busy flag, capture R/W too",
                      format_duration(waited), format_duration(busy_));
}

Settings CommandInterpreter::settings() const {
  Settings settings = settings_from(chip_, values_);
  if (!table_.has(Setting::cursor)) return settings;
  const bool shows = (is_set(Setting::cursor) || is_set(Setting::blink)) && address_ &&
                     address_->memory == Memory::characters;
  settings.cursor_at = shows ? Field<int>(static_cast<int>(address_->offset)) : unknown;
  return settings;
}

bool CommandInterpreter::run_stream(ByteSpan bytes, const Meaning& say) {
  bool changed = false;
  for (const auto& byte : bytes) {
    std::string words;
    const Meaning own(say ? &words : nullptr);
    if (glyph_bytes_left_ > 0) {
      --glyph_bytes_left_;
      changed |= write_glyph_byte(byte, own);
    } else {
      unfinished_.push_back(byte);
      const CommandRow* row = unfinished_[0] ? table_.row_for(unfinished_[0].value_or(0)) : nullptr;
      if (row != nullptr && unfinished_.size() < row->bits.byte_count()) continue;
      changed |= run_command(std::exchange(unfinished_, {}), own);
    }
    say.add(words);
  }
  if (!unfinished_.empty()) say.add("start of a command");
  return changed;
}

bool CommandInterpreter::run_command(ByteSpan bytes, const Meaning& say) {
  if (!table_.is_stream) bit_order_.add(bytes, now_);
  awaits_brightness_ = false;
  const auto first = bytes.front();
  if (!first) {
    address_.reset();
    return false;
  }
  const CommandRow* row = table_.row_for(*first);
  const std::size_t size = row != nullptr ? row->bits.byte_count() : 1;
  if (bytes.size() < size || contains(bytes.first(size), std::nullopt)) {
    diagnostics_.report(Fault::unfinished_byte, now_,
                        "command {:02X} takes {}, and they did not all come; it is ignored", *first,
                        counted(size, "byte"));
    say("unfinished command");
    return false;
  }
  command_ = 0;
  for (const auto& byte : bytes.first(size)) command_ = command_ << 8 | byte.value_or(0);
  if (row == nullptr) {
    report_undefined(row, say);
    return false;
  }

  if (say) say("{}", words_for(chip_, *row, command_));
  if (row->busy > 0ns) busy_ = row->busy;
  assign(*row, say);
  const bool changed = act(*row, bytes.subspan(size), say);
  if (row->assigns(Setting::test) && is_set(Setting::test)) say.add("test mode");
  return changed;
}

bool CommandInterpreter::act(const CommandRow& row, ByteSpan data, const Meaning& say) {
  const std::size_t address = row.address_in(command_);
  const Memory memory =
      row.memory == Memory::selected ? selected_.value_or(row.memory) : row.memory;
  if (row.action == Action::select || row.action == Action::read) selected_ = row.memory;
  switch (row.action) {
    case Action::mark: return write_mark(row.value.value_or(0), say);
    case Action::select:
      if (address_ && address_->memory != memory) set_address(memory, 0, Meaning(nullptr));
      return !data.empty() && memory != Memory::status && write(data, say);
    case Action::undefined: report_undefined(&row, say); return false;
    case Action::set_address:
      if (memory == Memory::ram) return write_ram(address, data, say);
      if (memory == Memory::selected) return write_unplaced(data, say);
      set_address(memory, address, row.bits.has('a') ? say : Meaning(nullptr));
      return !data.empty() && write(data, say);
    case Action::clear: refuse_extra(data, 0, say); return clear_characters();
    case Action::shift: shift(row.by); break;
    case Action::step_address: step_address(row.by); break;
    case Action::read:
    case Action::write:
      if (is_port(row.memory)) return use_port(row, data, say);
      if (memory != Memory::characters) return write_register(row, data, say);
      say("");
      return write(Bytes{static_cast<std::uint8_t>(command_)}, say);
    default: break;
  }
  refuse_extra(data, 0, say);
  return false;
}

bool CommandInterpreter::write_register(const CommandRow& row, ByteSpan data, const Meaning& say) {
  if (data.empty() && !row.value) return false;
  const std::size_t address = row.address_in(command_);
  const auto byte = row.value ? row.value : data[0];
  if (say)
    say("write {} to {}", format_bytes({byte}),
        chip_.matrix.grids[address / chip_.matrix.bytes_per_grid]);
  refuse_extra(data, row.value ? 0 : 1, say);
  return std::exchange(matrix_ram()[address], byte) != byte;
}

void CommandInterpreter::assign(const CommandRow& row, const Meaning& say) {
  for (const CommandRow::Assignment& each : row.sets) {
    const unsigned value = row.value_of(each, command_);
    awaits_brightness_ |= each.in_data;
    if (each.in_data) continue;
    if (each.setting == Setting::mode) {
      set_mode(value, say);
      continue;
    }
    if (each.setting == Setting::line_mode) set_line_mode(value);
    if (value != 0 && !is_set(each.setting)) warn_of(each.setting);
    if (each.setting == Setting::writing) write_setting_ = command_;
    values_[each.setting] = value;
  }
}

/// Reports what a datasheet advises against, as `setting` is turned on.
void CommandInterpreter::warn_of(Setting setting) {
  if (setting == Setting::test || setting == Setting::show_all)
    diagnostics_.report(Fault::test_mode, now_, "{} is put in test mode", state_.called());
  if (setting != Setting::on || has_written_ram() || chip_.characters.clear_at_power_on) return;
  diagnostics_.report(from_reset_ ? Fault::on_before_ram : Fault::maybe_on_before_ram, now_,
                      "the display is turned on before any RAM is written{}",
                      from_reset_
                          ? "; it shows garbage until then"
                          : ", which matters if the capture starts at power-on (--from-reset)");
}

void CommandInterpreter::set_mode(unsigned code, const Meaning& say) {
  const DisplayMode* mode = table_.mode_with_code(code);
  const DisplayMode* before = table_.mode_with_code(values_[Setting::mode]);
  const bool comparable = mode != nullptr && before != nullptr;
  // With the old mode unknown, nothing shows whether this one turned the display off.
  if (table_.mode_turns_off && !comparable && is_set(Setting::on)) values_[Setting::on].reset();
  if (table_.mode_turns_off && comparable && mode != before) {
    values_[Setting::on] = 0;
    say.add("the change turns the display off");
  }
  values_[Setting::mode] = mode != nullptr ? std::optional(mode->codes.front()) : std::nullopt;
  if (mode == nullptr) {
    diagnostics_.report(Fault::undefined_command, now_,
                        "display mode {} ({:02X}) is not defined for the {}", code, command_,
                        chip_.name);
    say("undefined display mode {}", code);
  } else if (!mode->documented) {
    diagnostics_.report(
        Fault::undocumented_mode, now_,
        "display mode {} is not in the {} datasheet; {} grids are assumed, as on related chips",
        code, chip_.name, mode->grids);
  }
}

void CommandInterpreter::report_undefined(const CommandRow* row, const Meaning& say) {
  if (row == nullptr) {
    diagnostics_.report(Fault::undefined_command, now_, "{:02X} is not a command of the {}",
                        command_, chip_.name);
    say("undefined command");
  } else if (row->bits.has('a')) {
    const unsigned address = row->bits.get(command_, 'a');
    diagnostics_.report(Fault::undefined_command, now_,
                        "{:02X} was written to register {:X}, which {} does not have",
                        command_ & 0xFFU, address, state_.called());
    say("undefined register {:X}", address);
  } else {
    const std::string_view name = row->name.empty() ? "command" : std::string_view(row->name);
    diagnostics_.report(Fault::undefined_command, now_, "the {} {:02X} is not defined for the {}",
                        name, command_, chip_.name);
    say("undefined {}", name);
  }
}

void CommandInterpreter::refuse_extra(ByteSpan data, std::size_t expected, const Meaning& say) {
  if (data.size() <= expected) return;
  diagnostics_.report(
      Fault::extra_bytes, now_,
      "{} more than command {:02X} takes; ignored. Each command needs a transfer of its own",
      counted(data.size() - expected, "byte"), command_);
  say.add("extra bytes ignored");
}

bool CommandInterpreter::has_written_ram() const {
  return std::any_of(state_.ram.begin(), state_.ram.end(),
                     [](const auto& byte) { return byte.has_value(); });
}

}  // namespace vfdproto
