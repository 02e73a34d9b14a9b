// The encoding half of the command-byte engine: mode, data setting, address and data, display
// control, then the ports and the key read.
#include "chip/command_bytes.hpp"
#include "chip/key_reply.hpp"

namespace vfdproto {

std::uint8_t CommandBytesEngine::data_setting(const ChipState& wanted, Operation operation) const {
  return spec_.data.with('o', spec_.operations[operation].value_or(0)) |
         spec_.data.with('t', wanted.settings.test.value_or(false) ? 1 : 0);
}

void CommandBytesEngine::plan_ram(const ChipState& wanted, bool minimal,
                                  std::vector<Bytes>& commands) const {
  const auto is_sent = [&](std::size_t i) {
    return i < wanted.ram.size() && wanted.ram[i] && (!minimal || wanted.ram[i] != state_.ram[i]);
  };
  const std::size_t first = commands.size();
  for (std::size_t address = 0; address < wanted.ram.size(); ++address) {
    if (!is_sent(address)) continue;
    commands.push_back({spec_.address.with('a', static_cast<unsigned>(address))});
    for (; is_sent(address); ++address) commands.back().push_back(wanted.ram[address]);
  }
  const std::uint8_t setting = data_setting(wanted, Operation::write_ram);
  const bool test_differs =
      wanted.settings.test.value_or(false) != state_.settings.test.value_or(false);
  if (test_differs || (commands.size() > first && (!minimal || data_setting_ != setting))) {
    commands.insert(commands.begin() + static_cast<std::ptrdiff_t>(first), {setting});
  }
}

std::vector<Word> CommandBytesEngine::plan(const Chain& chain, PlanOptions options) const {
  const ChipState& wanted = *chain.front();
  const Settings& want = wanted.settings;
  const Settings& have = state_.settings;
  const auto is_sent = [&](const auto& field, const auto& held) {
    return field.known() && (!options.minimal || field != held);
  };
  const Bytes control{
      spec_.control.with('d', want.on.value_or(true) ? 1 : 0) |
      spec_.control.with('p', static_cast<unsigned>(want.brightness.value_or(
                                  static_cast<int>(chip_.matrix.duties.size()) - 1)))};
  std::vector<Bytes> commands;

  // A decoded frame can know the brightness but not "on": the first mode command came later.
  if (!want.on.known() && want.brightness.known() && !have.grids.known())
    commands.push_back(control);
  const CommandSpec::Mode* mode = spec_.mode_with_grids(want.grids.value_or(0));
  const bool sends_mode = spec_.mode && mode != nullptr && is_sent(want.grids, have.grids);
  if (sends_mode) commands.push_back({spec_.mode->with('m', mode->codes.front())});
  plan_ram(wanted, options.minimal, commands);

  Field<bool> on_by_now = have.on;
  if (sends_mode && want.grids != have.grids)
    on_by_now = have.grids.known() ? Field<bool>(false) : Field<bool>(unknown);
  if (want.on.known() && (want.on != on_by_now || is_sent(want.brightness, have.brightness)))
    commands.push_back(control);

  if (is_sent(wanted.leds, state_.leds)) {
    commands.push_back({data_setting(wanted, Operation::write_leds),
                        static_cast<std::uint8_t>(~bits_for(spec_.leds, *wanted.leds))});
  }
  if (is_sent(wanted.switches, state_.switches)) {
    commands.push_back({data_setting(wanted, Operation::read_switches),
                        bits_for(spec_.switches, *wanted.switches)});
  }
  if (is_sent(wanted.keys, state_.keys)) {
    commands.push_back(reply_for(chip_, *wanted.keys));
    commands.back().insert(commands.back().begin(), data_setting(wanted, Operation::read_keys));
  }

  std::vector<Word> words;
  words.reserve(commands.size());
  for (const Bytes& command : commands) words.push_back(chip_.link->word_of(command, words_));
  return words;
}

}  // namespace vfdproto
