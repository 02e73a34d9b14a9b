#include "chip/command_bytes.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "chip/key_reply.hpp"

namespace vfdproto {
namespace {

std::string listed(const Names& names) { return names.empty() ? "none" : join(names, ", "); }

}  // namespace

CommandBytesEngine::CommandBytesEngine(ChipState& state, LinkReader& reader, EngineOptions options,
                                       Diagnostics& diagnostics)
    : state_(state),
      chip_(*state.chip),
      spec_(chip_.commands),
      reader_(reader),
      words_(chip_.word_rules()),
      from_reset_(options.from_reset),
      diagnostics_(diagnostics),
      key_bytes_(spec_.key_bytes) {
  state.ram.resize(chip_.matrix.ram_size());
  state.settings =
      from_reset_ ? Settings{false, 0, spec_.power_on_grids} : Settings{unknown, unknown, unknown};
  if (!spec_.mode) state.settings.grids = spec_.power_on_grids;
  if (!spec_.keys.empty()) state.keys = unknown;
  if (!spec_.switches.empty()) state.switches = unknown;
  if (!spec_.leds.empty()) state.leds = unknown;
  if (from_reset_ && spec_.power_on_leds)
    state.leds = names_in(spec_.leds, static_cast<std::uint8_t>(~*spec_.power_on_leds));
  if (from_reset_)
    data_setting_ = spec_.data.with('o', spec_.operations[Operation::write_ram].value_or(0));
}

bool CommandBytesEngine::apply(const WireTransfer& transfer, Transfer* listing) {
  now_ = transfer.end;
  if (transfer.clocks.empty()) return false;
  if (!transfer.start_seen) {
    diagnostics_.report(Fault::cut_transfer, now_,
                        "this transfer began before the data does, so its {} were skipped",
                        counted(transfer.clocks.size(), "clock"));
    return false;
  }
  contents_.clear();
  reader_.unpack(transfer, contents_);
  bytes_ = contents_.listed;
  if (transfer.ending == WireTransfer::Ending::gap) return forget_cut_write();
  const auto command = bytes_.empty() ? std::nullopt : bytes_[0];

  const Meaning say(listing != nullptr ? &listing->meaning : nullptr);
  const Settings before = state_.settings;
  const bool changed = command && run(*command, say);
  check_framing(transfer, say);
  if (listing != nullptr) listing->bytes = bytes_;
  return changed || state_.settings != before;
}

/// True if it changed more than the settings.
bool CommandBytesEngine::run(std::uint8_t command, const Meaning& say) {
  if (spec_.address.matches(command)) return write_ram(spec_.address.get(command, 'a'), say);
  if (spec_.data.matches(command)) return set_data(command, say);
  if (spec_.control.matches(command)) {
    const unsigned step = spec_.control.get(command, 'p');
    set_display_on(state_, spec_.control.get(command, 'd') != 0, from_reset_, now_, diagnostics_);
    state_.settings.brightness = static_cast<int>(step);
    if (say)
      say("display {}, brightness {} ({} % pulse width)", *state_.settings.on ? "on" : "off", step,
          format_real(chip_.matrix.duties[step] * 100, 1));
  } else if (spec_.mode && spec_.mode->matches(command)) {
    set_mode(command, say);
  } else {
    diagnostics_.report(Fault::undefined_command, now_, "{:02X} is not a command of the {}",
                        command, chip_.name);
    say("undefined command");
    return false;
  }
  refuse_bytes_after(1, say);
  return false;
}

void CommandBytesEngine::set_mode(std::uint8_t command, const Meaning& say) {
  const unsigned code = spec_.mode.value_or(BitPattern()).get(command, 'm');
  const auto mode = std::find_if(spec_.modes.begin(), spec_.modes.end(),
                                 [code](const auto& each) { return contains(each.codes, code); });
  Settings& settings = state_.settings;
  const bool defined = mode != spec_.modes.end();
  const bool comparable = defined && settings.grids.known();
  const bool turns_off = comparable && *settings.grids != mode->grids;
  // With the old mode unknown, nothing shows whether this one turned the display off.
  if (!comparable && settings.on.value_or(false)) settings.on = unknown;
  if (turns_off) settings.on = false;
  if (!defined) {
    settings.grids = unknown;
    diagnostics_.report(Fault::undefined_command, now_,
                        "display mode {} ({:02X}) is not defined for the {}", code, command,
                        chip_.name);
    say("undefined display mode {}", code);
    return;
  }
  if (!mode->documented) {
    diagnostics_.report(
        Fault::undocumented_mode, now_,
        "display mode {} is not in the {} datasheet; {} grids are assumed, as on related chips",
        code, chip_.name, mode->grids);
  }
  settings.grids = mode->grids;
  say("display mode: {} grids, segments up to {}{}", mode->grids,
      chip_.matrix.segments[mode->last_segment - 1],
      turns_off ? "; the change turns the display off" : "");
}

bool CommandBytesEngine::set_data(std::uint8_t command, const Meaning& say) {
  const auto operation = spec_.operation_of(command);
  data_setting_ = command;
  set_test_mode(state_, spec_.data.get(command, 't') != 0, now_, diagnostics_);
  bool changed = false;
  if (!operation) {
    diagnostics_.report(Fault::undefined_command, now_,
                        "the data setting {:02X} is not defined for the {}", command, chip_.name);
    say("undefined data setting");
  } else if (operation == Operation::write_ram) {
    say("data setting: write, {} address",
        spec_.data.get(command, 'f') != 0 ? "fixed" : "incrementing");
    refuse_bytes_after(1, say);
  } else {
    changed = operation == Operation::read_keys ? read_keys(say) : use_port(*operation, say);
  }
  if (state_.settings.test.present()) say.add("test mode");
  return changed;
}

bool CommandBytesEngine::write_ram(std::size_t address, const Meaning& say) {
  Bytes& ram = state_.ram;
  const std::size_t count = bytes_.size() - 1;
  const bool fixed = data_setting_ && spec_.data.get(*data_setting_, 'f') != 0;
  if (address >= ram.size()) {
    diagnostics_.report(Fault::bad_address, now_,
                        "address {:02X} is past the last, {:02X}; the chip drops its {}", address,
                        ram.size() - 1, counted(count, "byte"));
    say("address {:02X} is out of range; data dropped", address);
    return false;
  }
  say("set address {:02X}", address);
  if (count == 0) return false;
  if (say)
    say("write {} {} address {:02X} ({})", counted(count, "byte"),
        fixed || count == 1 ? "at" : "from", address,
        chip_.matrix.grids[address / chip_.matrix.bytes_per_grid]);
  if (!data_setting_ && count > 1) {
    diagnostics_.report_once(
        Fault::assumption,
        "RAM is written before any data setting is seen, so an incrementing address is assumed");
  } else if (data_setting_ && spec_.operation_of(*data_setting_) != Operation::write_ram) {
    diagnostics_.report(Fault::write_in_read_mode, now_,
                        "RAM is written while the data setting is {:02X}, not a write; the data is "
                        "assumed to be stored",
                        *data_setting_);
  }
  const std::size_t stored = fixed ? 1 : std::min(count, ram.size() - address);
  if (!fixed && stored < count) {
    diagnostics_.report(
        Fault::bad_address, now_,
        "the write runs {} past the last address, {:02X}; they are assumed to be dropped",
        counted(count - stored, "byte"), ram.size() - 1);
    say.add("the rest is past the RAM");
  }
  const auto* first = fixed ? &bytes_.back() : &bytes_[1];
  if (std::equal(first, first + stored, ram.data() + address)) return false;
  std::copy_n(first, stored, ram.data() + address);
  return true;
}

bool CommandBytesEngine::read_keys(const Meaning& say) {
  replies_.assign(bytes_.begin() + 1, bytes_.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                           bytes_.size(), 1 + spec_.key_bytes)));
  say("data setting: read keys");
  if (replies_.empty()) return false;
  if (!is_plausible_reply(spec_, replies_)) {
    diagnostics_.report(
        Fault::bad_reply, now_, "the key reply {} is not the chip's, so it was ignored{}",
        format_bytes(replies_),
        chip_.has_pin(Role::dout) ? "; if DOUT is a separate line, map it with --pins dout=CHANNEL"
                                  : "");
    say("read keys: no valid reply");
    return false;
  }
  const bool fresh = !std::equal(replies_.begin(), replies_.end(), key_bytes_.begin());
  std::copy(replies_.begin(), replies_.end(), key_bytes_.begin());
  const bool changed = fresh && state_.keys != Field<Names>(keys_in(spec_, key_bytes_));
  if (changed) state_.keys = keys_in(spec_, key_bytes_);
  if (say) say("read keys: {}", listed(*state_.keys));
  refuse_bytes_after(1 + spec_.key_bytes, say);
  return changed;
}

bool CommandBytesEngine::use_port(Operation operation, const Meaning& say) {
  const bool leds = operation == Operation::write_leds;
  say("data setting: {}", leds ? "write LED port" : "read switches");
  const auto byte = bytes_.size() > 1 ? bytes_[1] : std::nullopt;
  if (!byte) return false;
  // A 0 lights an LED.
  const Field<Names> names = leds ? names_in(spec_.leds, static_cast<std::uint8_t>(~*byte))
                                  : names_in(spec_.switches, *byte);
  say("{}: {}", leds ? "write LED port, lit" : "read switches, high", listed(*names));
  refuse_bytes_after(2, say);
  return std::exchange(leds ? state_.leds : state_.switches, names) != names;
}

void CommandBytesEngine::refuse_bytes_after(std::size_t expected, const Meaning& say) {
  if (bytes_.size() <= expected) return;
  diagnostics_.report(
      Fault::extra_bytes, now_,
      "{} more than command {:02X} takes; ignored. Each command needs a transfer of its own",
      counted(bytes_.size() - expected, "byte"), bytes_[0].value_or(0));
  say.add("extra bytes ignored");
}

void CommandBytesEngine::check_framing(const WireTransfer& transfer, const Meaning& say) {
  const std::size_t spare = contents_.spare_bits;
  if (contains(bytes_, std::nullopt)) {
    diagnostics_.report(Fault::data_gap, now_,
                        "the data line had no level at some clocks of this transfer");
    say.add("some bits unknown");
  }
  if (transfer.ending != WireTransfer::Ending::framed) {
    diagnostics_.report(Fault::cut_transfer, now_, "{} mid-transfer; its {} count",
                        transfer.ending == WireTransfer::Ending::overflow
                            ? "the length limit is reached"
                            : "the capture ends",
                        counted(bytes_.size(), "whole byte"));
    say.add("cut short");
    return;
  }
  if (spare > 0) {
    diagnostics_.report(Fault::unfinished_byte, now_,
                        "the transfer ends {} into a byte, which the chip drops",
                        counted(spare, "bit"));
    if (say) say.add(formatted("unfinished byte of {} dropped", counted(spare, "bit")));
  }
  if (const auto i = contents_.unacknowledged) {
    diagnostics_.report(
        Fault::missing_acknowledge, now_,
        "byte {} of this transfer was not acknowledged; it is assumed to have arrived", *i + 1);
    say.add("not acknowledged");
  }
}

/// A write that ran into a gap could have put anything anywhere from its address on.
bool CommandBytesEngine::forget_cut_write() {
  diagnostics_.report(Fault::cut_transfer, now_,
                      "the data stops mid-transfer, so this transfer is unknown");
  const std::uint8_t command = bytes_.empty() ? 0 : bytes_[0].value_or(0);
  if (bytes_.empty() || !spec_.address.matches(command)) return false;
  const bool fixed = data_setting_ && spec_.data.get(*data_setting_, 'f') != 0;
  const std::size_t address = spec_.address.get(command, 'a');
  bool changed = false;
  for (std::size_t i = address; i < state_.ram.size() && (!fixed || i == address); ++i) {
    changed |= std::exchange(state_.ram[i], std::nullopt).has_value();
  }
  return changed;
}

void CommandBytesEngine::update_cells() {
  const MatrixSpec& matrix = chip_.matrix;
  const CommandSpec::Mode* mode = spec_.mode_with_grids(state_.settings.grids.value_or(0));
  Cell* cell = state_.cells.data();
  for (std::size_t grid = 0; grid < matrix.grids.size(); ++grid) {
    const std::size_t driven =
        mode == nullptr ? matrix.segments.size()
                        : (static_cast<int>(grid) < mode->grids ? mode->last_segment : 0);
    for (std::size_t bit = 0; bit < matrix.bytes_per_grid * 8; ++bit) {
      *cell++ = bit < driven ? cell_of(state_.ram[grid * matrix.bytes_per_grid + bit / 8], bit % 8)
                             : Cell::undriven;
    }
  }
  for (const std::string& led : spec_.leds) {
    *cell++ = !state_.leds.known() ? Cell::unseen
                                   : (contains(*state_.leds, led) ? Cell::high : Cell::low);
  }
}

}  // namespace vfdproto
