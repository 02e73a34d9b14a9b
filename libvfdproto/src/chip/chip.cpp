#include "chip/chip.hpp"

#include <bit>
#include <cmath>

#include "base/strings.hpp"

namespace vfdproto {

double AnalogDimming::duty_of(int step) const {
  return static_cast<double>(counts.at(static_cast<std::size_t>(step - 1))) / period_counts;
}

int AnalogDimming::nearest_step(double duty) const {
  int best = 1;
  for (int step = 2; step <= static_cast<int>(counts.size()); ++step) {
    if (std::abs(duty_of(step) - duty) < std::abs(duty_of(best) - duty)) best = step;
  }
  return best;
}

BitPattern::BitPattern(std::string_view text) {
  for (std::size_t i = 0; i < 8; ++i)
    masks_.at(static_cast<std::size_t>(text[i])) |= static_cast<std::uint8_t>(0x80U >> i);
}

unsigned BitPattern::get(std::uint8_t byte, char field) const {
  return static_cast<unsigned>(byte & mask(field)) >> std::countr_zero(mask(field));
}

std::uint8_t BitPattern::with(char field, unsigned value) const {
  return static_cast<std::uint8_t>(mask('1') |
                                   (value << std::countr_zero(mask(field)) & mask(field)));
}

const CommandSpec::Mode* CommandSpec::mode_with_grids(int grids) const {
  const auto found = std::find_if(modes.begin(), modes.end(),
                                  [grids](const Mode& each) { return each.grids == grids; });
  return found == modes.end() ? nullptr : &*found;
}

std::optional<Operation> CommandSpec::operation_of(std::uint8_t command) const {
  for (std::size_t i = 0; i < operations.values.size() && data.matches(command); ++i) {
    if (operations.values.at(i) == data.get(command, 'o')) return static_cast<Operation>(i);
  }
  return std::nullopt;
}

bool CommandSpec::is_read(std::uint8_t command) const {
  const auto operation = operation_of(command);
  return operation == Operation::read_keys || operation == Operation::read_switches;
}

std::size_t Chip::cell_count() const {
  return has_ram() ? matrix.ram_size() * 8 + commands.leds.size() : shift.outputs.size();
}

WordRules Chip::word_rules() const {
  WordRules words{.clocks = shift.length};
  if (engine != Engine::command_bytes) return words;
  for (unsigned byte = 0; byte < 256; ++byte)
    words.read_commands[byte] = commands.is_read(static_cast<std::uint8_t>(byte));
  words.replies_on_dout = has_pin(Role::dout);
  return words;
}

Names Chip::output_names() const {
  Names names;
  for (const Names* group : {&shift.outputs, &matrix.grids, &matrix.segments, &commands.leds}) {
    std::copy_if(group->begin(), group->end(), std::back_inserter(names),
                 [this](const std::string& output) { return !contains(unbonded, output); });
  }
  return names;
}

}  // namespace vfdproto
