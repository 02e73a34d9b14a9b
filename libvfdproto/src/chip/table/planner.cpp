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
    if (control != nullptr && mode_unseen && !want_[Setting::on] && want_[Setting::brightness])
      send(*control);
    for (const CommandRow& row : table_.rows) send_if_needed(row);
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
    } else if (!row.uses_memory() || row.action == Action::clear || row.memory == Memory::status) {
      return;
    } else if (is_port(row.memory)) {
      send_port(row);
    } else if (row.bits.has('a')) {
      send_memory(row);
    } else if (row.assigns(Setting::shift) && !have_[Setting::shift] && want_[Setting::shift]) {
      send(row);
    }
  }

  [[nodiscard]] bool is_sent(Memory memory, std::size_t address) const {
    const auto member = memory == Memory::glyphs ? &ChipContents::glyphs : &ChipContents::ram;
    const Bytes& bytes = wanted_.*member;
    if (address >= bytes.size() || !bytes[address]) return false;
    if (memory == Memory::characters && !chip_.characters.layout(wanted_.settings).has(address))
      return false;
    // A new line mode moves what the chip holds.
    return !minimal_ || bytes[address] != (state_.*member)[address] || changes_lines_;
  }

  [[nodiscard]] bool writes_ram() const {
    for (std::size_t address = 0; address < std::max(wanted_.ram.size(), wanted_.glyphs.size());
         ++address) {
      if (is_sent(Memory::ram, address) || is_sent(Memory::glyphs, address)) return true;
    }
    return false;
  }

  [[nodiscard]] bool has_news(const CommandRow& row) const {
    if (row.assigns(Setting::on) && !want_[Setting::on]) return false;
    bool news = false;
    for (const CommandRow::Assignment& each : row.sets) {
      const auto& wanted = want_[each.setting];
      if (each.field == 0 && wanted != each.constant) return false;
      const bool differs = wanted && wanted != have_[each.setting];
      // The test bit rides along in other commands, and is worth one of its own only if it changes.
      const bool repeats = wanted && !minimal_ && each.setting != Setting::test;
      news |= (differs || repeats) && (!setting_kinds[each.setting].steers_writes || writes_ram());
    }
    return news;
  }

  /// For a setting that shares its command with one that has to be sent.
  [[nodiscard]] unsigned fallback_for(Setting setting) const {
    if (setting == Setting::brightness) return static_cast<unsigned>(table_.duties.size() - 1);
    return setting == Setting::on ? 1 : have_[setting].value_or(0);
  }

  /// Returns the place for the command's data.
  Bytes& send(const CommandRow& row, std::size_t address = 0) {
    std::uint32_t command = row.bits.with('a', static_cast<unsigned>(address) + row.first_address);
    for (const CommandRow::Assignment& each : row.sets) {
      const unsigned value = each.field == 0
                                 ? each.constant
                                 : want_[each.setting].value_or(fallback_for(each.setting));
      command |= row.bits.with(each.field, value);
      if (each.setting == Setting::mode && have_[Setting::mode] != value)
        have_[Setting::on] = have_[Setting::mode] ? std::optional(0U) : std::nullopt;
      have_[each.setting] = value;
    }
    commands_.push_back({{&row - table_.rows.data(), address}, {row.bits.bytes_of(command)}});
    return commands_.back().request.bytes;
  }

  void send_memory(const CommandRow& row) {
    const Bytes& wanted = row.memory == Memory::glyphs ? wanted_.glyphs : wanted_.ram;
    for (std::size_t address = 0; address < wanted.size(); ++address) {
      if (!is_sent(row.memory, address)) continue;
      Bytes& bytes = send(row, address);
      bytes.push_back(wanted[address]);
      while (row.action == Action::set_address && is_sent(row.memory, address + 1))
        bytes.push_back(wanted[++address]);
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
