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
        want_(values_from(chip_, wanted.settings)) {}

  std::vector<PlannedCommand> plan() {
    // A decoded frame can know the brightness but not "on": the first mode command came later.
    const CommandRow* control = table_.row_setting(Setting::on);
    const bool mode_unseen = table_.has(Setting::mode) && !have_[Setting::mode];
    if (control != nullptr && mode_unseen && !want_[Setting::on] && want_[Setting::brightness])
      send(*control);
    for (const CommandRow& row : table_.rows) {
      if (row.action == Action::set && has_news(row)) send(row);
      if (row.uses_memory()) row.memory == Memory::ram ? send_ram(row) : send_port(row);
    }
    return std::move(commands_);
  }

 private:
  [[nodiscard]] bool is_sent(std::size_t address) const {
    const Bytes& ram = wanted_.ram;
    return address < ram.size() && ram[address] &&
           (!minimal_ || ram[address] != state_.ram[address]);
  }

  [[nodiscard]] bool writes_ram() const {
    for (std::size_t address = 0; address < wanted_.ram.size(); ++address) {
      if (is_sent(address)) return true;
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

  void send_ram(const CommandRow& row) {
    for (std::size_t address = 0; address < wanted_.ram.size(); ++address) {
      if (!is_sent(address)) continue;
      Bytes& bytes = send(row, address);
      bytes.push_back(wanted_.ram[address]);
      while (row.action == Action::set_address && is_sent(address + 1))
        bytes.push_back(wanted_.ram[++address]);
    }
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
  std::vector<PlannedCommand> commands_;
};

}  // namespace

std::vector<PlannedCommand> plan_commands(const CommandInterpreter& held,
                                          const ChipContents& wanted, bool minimal) {
  return Planner(held, wanted, minimal).plan();
}

}  // namespace vfdproto
