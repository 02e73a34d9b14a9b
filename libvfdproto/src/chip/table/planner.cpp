#include "chip/table/planner.hpp"

#include "chip/table/key_reply.hpp"
#include "chip/table/setting_values.hpp"

namespace vfdproto {
namespace {

class Planner {
 public:
  Planner(const CommandInterpreter& held, const ChipContents& wanted, bool minimal)
      : state_(held.state()),
        chip_(*state_.chip),
        table_(table_of(chip_)),
        wanted_(wanted),
        minimal_(minimal),
        have_(held.values()),
        want_(values_from(chip_, wanted.settings)),
        changes_lines_(have_[Setting::line_mode] != want_[Setting::line_mode]) {}

  std::vector<PlannedCommand> plan() {
    // A decoded frame can know the brightness but not "on": the first mode command came later.
    const CommandRow* control = table_.row_setting(Setting::on);
    const bool mode_unseen = table_.has(Setting::mode) && !have_[Setting::mode];
    if (control != nullptr && mode_unseen && table_.mode_turns_off && !want_[Setting::on] &&
        want_[Setting::brightness])
      send(*control);
    // Where "on" shares the command that must precede the writes, it waits for a second one.
    const bool defers_on = control != nullptr && control->assigns(Setting::mode) &&
                           want_[Setting::on] == 1U && have_[Setting::on] != 1U && writes_ram();
    if (defers_on) want_[Setting::on] = 0;
    for (const CommandRow& row : table_.rows) send_if_needed(row);
    if (defers_on) {
      want_[Setting::on] = 1;
      send(*control);
    }
    place_cursor();
    switch_lamp();
    return std::move(commands_);
  }

 private:
  void send_if_needed(const CommandRow& row) {
    if (row.action == Action::set) {
      if (has_news(row)) send(row);
    } else if (row.action == Action::shift) {
      send_shifts(row);
    } else if (row.action == Action::select) {
      send_selected(row);
    } else if (!row.uses_memory() || row.memory == Memory::selected ||
               row.action == Action::clear || row.memory == Memory::status) {
      return;
    } else if (is_port(row.memory)) {
      send_port(row);
    } else if (row.bits.has('a')) {
      send_memory(row, row.memory);
    } else if (row.assigns(Setting::shift) && !have_[Setting::shift] && want_[Setting::shift]) {
      send(row);
    }
  }

  [[nodiscard]] ByteSpan part_of(const ChipContents& contents, Memory memory) const {
    if (memory == Memory::glyphs) return contents.glyphs;
    const ByteSpan ram = contents.ram;
    const std::size_t characters = std::min(chip_.characters.size, ram.size());
    return memory == Memory::characters ? ram.first(characters) : ram.subspan(characters);
  }

  [[nodiscard]] bool differs(Memory memory, std::size_t address) const {
    const ByteSpan wanted = part_of(wanted_, memory);
    return address < wanted.size() && wanted[address] &&
           wanted[address] != part_of(state_, memory)[address];
  }

  [[nodiscard]] bool is_sent(Memory memory, std::size_t address) const {
    const ByteSpan bytes = part_of(wanted_, memory);
    if (address >= bytes.size() || !bytes[address]) return false;
    if (memory == Memory::characters && !chip_.characters.layout(wanted_.settings).has(address))
      return false;
    // A new line mode moves what the chip holds.
    if (!minimal_ || changes_lines_) return true;
    const std::size_t step = memory == Memory::glyphs ? chip_.characters.glyphs.address_step() : 1;
    for (std::size_t i = 0; i < step; ++i) {
      if (differs(memory, address - address % step + i)) return true;
    }
    return memory == Memory::characters && chip_.characters.has_marks &&
           differs(Memory::ram, address);
  }

  [[nodiscard]] bool writes(Memory memory) const {
    for (std::size_t address = 0; address < part_of(wanted_, memory).size(); ++address) {
      if (is_sent(memory, address)) return true;
    }
    return false;
  }

  [[nodiscard]] bool writes_ram() const {
    return writes(Memory::ram) || writes(Memory::characters) || writes(Memory::glyphs);
  }

  [[nodiscard]] bool has_news(const CommandRow& row) const {
    if (row.assigns(Setting::on) && !want_[Setting::on]) return false;
    bool news = false;
    for (const CommandRow::Assignment& each : row.sets) {
      const auto& wanted = want_[each.setting];
      if (each.field == 0 && !each.in_data && wanted != each.constant) return false;
      const bool changes = wanted && wanted != have_[each.setting];
      // The test bit rides along in other commands, and is worth one of its own only if it changes.
      const bool repeats = wanted && !minimal_ && each.setting != Setting::test;
      news |= (changes || repeats) && (!setting_kinds[each.setting].steers_writes || writes_ram());
    }
    return news;
  }

  /// For a setting that shares its command with one that has to be sent.
  [[nodiscard]] unsigned fallback_for(Setting setting) const {
    if (setting == Setting::brightness) return static_cast<unsigned>(table_.brightest_step());
    if (setting == Setting::grid_pairs) return 3;
    return setting == Setting::on ? 1 : have_[setting].value_or(0);
  }

  /// Returns the place for the command's data.
  Bytes& send(const CommandRow& row, std::size_t address = 0) {
    std::uint32_t command =
        row.usual_bits | row.bits.with('a', (static_cast<unsigned>(address) + row.first_address) &
                                                (row.bits.value_count('a') - 1));
    Bytes data;
    for (const CommandRow::Assignment& each : row.sets) {
      const unsigned value = each.field == 0 && !each.in_data
                                 ? each.constant
                                 : want_[each.setting].value_or(fallback_for(each.setting));
      command |= row.bits.with(each.field, each.inverted ? unsigned{value == 0} : value);
      if (each.in_data) data.emplace_back(static_cast<std::uint8_t>(value));
      if (each.setting == Setting::mode && table_.mode_turns_off && have_[Setting::mode] != value)
        have_[Setting::on] = have_[Setting::mode] ? std::optional(0U) : std::nullopt;
      have_[each.setting] = value;
    }
    commands_.push_back(
        {{&row - table_.rows.data(), address}, {row.bits.bytes_of(command), Access::data, data}});
    return commands_.back().request.bytes;
  }

  void send_selected(const CommandRow& select) {
    if (select.memory == Memory::status || !writes(select.memory)) return;
    send(select);
    for (const CommandRow& row : table_.rows) {
      if (row.memory == Memory::selected) send_memory(row, select.memory);
    }
  }

  /// Writes every segment line.
  void send_interleaved(const CommandRow& row) {
    if (!writes(Memory::ram)) return;
    const MatrixSpec& matrix = chip_.matrix;
    const auto grids = static_cast<std::size_t>(wanted_.settings.grids.value_or(4));
    const std::size_t lines = matrix.segments.size();
    const auto byte_from = [&](std::size_t line) {
      unsigned byte = 0;
      for (std::size_t bit = 0; bit < 8; ++bit) {
        const std::size_t cell = matrix.cell(bit % grids, line + bit / grids);
        byte =
            byte << 1 |
            (line + bit / grids < lines ? wanted_.ram[cell / 8].value_or(0) >> cell % 8 & 1U : 0);
      }
      return static_cast<std::uint8_t>(byte);
    };
    if (grids != 3) {
      Bytes& bytes = send(row);
      for (std::size_t line = 0; line < lines; line += 8 / grids)
        bytes.emplace_back(byte_from(line));
      return;
    }
    // A byte leaves the last grid of its third line, so bytes must overlap.
    for (std::size_t line = 0; line < lines; line += 2)
      send(row, line).emplace_back(byte_from(line));
  }

  void send_memory(const CommandRow& row, Memory memory) {
    if (chip_.matrix.interleaved) return send_interleaved(row);
    const ByteSpan wanted = part_of(wanted_, memory);
    const std::size_t step = memory == Memory::glyphs ? chip_.characters.glyphs.address_step() : 1;
    const auto goes_on_to = [&](std::size_t address) {
      if (row.action != Action::set_address || !is_sent(memory, address)) return false;
      if (memory == Memory::characters && chip_.characters.wraps_at_grids)
        return static_cast<int>(address) != wanted_.settings.grids.value_or(0);
      return !table_.is_stream || address % step != 0 || step == 1;
    };
    for (std::size_t address = 0; address < wanted.size(); ++address) {
      if (!is_sent(memory, address) || address % step != 0) continue;
      if (row.value) {
        if (wanted[address] == row.value) send(row, address);
        continue;
      }
      Bytes& bytes = send(row, address / step);
      add_byte(memory, address, bytes);
      while (goes_on_to(address + 1)) add_byte(memory, ++address, bytes);
      if (table_.is_stream && bytes.size() % step != 0)
        fail("give all {} bytes of each glyph of the {}", step, chip_.name);
    }
  }

  void add_byte(Memory memory, std::size_t address, Bytes& bytes) const {
    const std::uint8_t byte = part_of(wanted_, memory)[address].value_or(0);
    bytes.emplace_back(byte);
    if (memory != Memory::characters || !table_.is_stream) return;
    if (const CommandRow* row = table_.row_for(byte);
        row == nullptr || row->action != Action::write || row->memory != memory) {
      fail("{:02X} is a command of the {}, and no character; correct the ram", byte, chip_.name);
    }
    for (const CommandRow& row : table_.rows) {
      if (row.action == Action::mark && row.value == part_of(wanted_, Memory::ram)[address])
        bytes.push_back(row.bits.bytes_of(row.bits.fixed_bits()).front());
    }
  }

  /// Takes the shorter way round, if this row goes that way.
  void send_shifts(const CommandRow& row) {
    const auto length =
        static_cast<unsigned>(chip_.characters.layout(wanted_.settings).line_length());
    const unsigned from = have_[Setting::shift].value_or(0) % length;
    const unsigned ahead = (want_[Setting::shift].value_or(from) + length - from) % length;
    if (ahead == 0 || row.by != (2 * ahead <= length ? 1 : -1)) return;
    for (unsigned step = 0; step < std::min(ahead, length - ahead); ++step) send(row);
    have_[Setting::shift] = want_[Setting::shift];
  }

  void place_cursor() {
    const Field<int>& place = wanted_.settings.cursor_at;
    if (!place.known() || (commands_.empty() && place == state_.settings.cursor_at)) return;
    for (const CommandRow& row : table_.rows) {
      if (row.action == Action::set_address && row.memory == Memory::characters &&
          row.bits.has('a'))
        send(row, static_cast<std::size_t>(*place));
    }
  }

  /// The link needs the lamp's state for all that it sends. It is lit until a frame says otherwise.
  void switch_lamp() {
    if (!chip_.link->traits().has_lamp) return;
    const Field<NameSet>& held = state_.ports[Port::leds];
    const NameSet lit = wanted_.ports[Port::leds].value_or(held.value_or({true}));
    if (commands_.empty() && Field<NameSet>(lit) == held) return;
    commands_.push_back(
        {{}, {.access = Access::lamp, .bytes = {static_cast<std::uint8_t>(lit.front() ? 0 : 1)}}});
  }

  void send_port(const CommandRow& row) {
    const Port port = port_of(row.memory);
    const Field<NameSet>& flags = wanted_.ports[port];
    if (!flags.known() || (minimal_ && flags == state_.ports[port])) return;
    const Bytes data =
        port == Port::keys ? reply_for(chip_, *flags) : Bytes{byte_for(port, *flags)};
    send(row) = data;
    if (port != Port::leds) commands_.back().request.access = Access::reply;
  }

  const ChipState& state_;
  const Chip& chip_;
  const CommandTable& table_;
  const ChipContents& wanted_;
  bool minimal_;
  SettingValues have_;  ///< Once the commands so far have been sent.
  SettingValues want_;
  bool changes_lines_;
  std::vector<PlannedCommand> commands_;
};

}  // namespace

std::vector<PlannedCommand> plan_commands(const CommandInterpreter& held,
                                          const ChipContents& wanted, bool minimal) {
  return Planner(held, wanted, minimal).plan();
}

}  // namespace vfdproto
