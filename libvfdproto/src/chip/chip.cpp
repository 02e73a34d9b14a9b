#include "chip/chip.hpp"

#include <cmath>

#include "base/strings.hpp"
#include "chip/chip_logic.hpp"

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

bool Chip::can_probe(Role role) const {
  return has_pin(role) || (role == Role::dout && word_rules().read_commands.any());
}

bool Chip::has_settings() const { return logic_->table.has_value(); }

Names Chip::output_names() const {
  if (!matrix.bits.empty()) return matrix.bits;
  Names names;
  for (const Names* group : {&outputs, &matrix.grids, &matrix.segments, &ports[Port::leds]}) {
    std::copy_if(group->begin(), group->end(), std::back_inserter(names),
                 [this](const std::string& output) { return !contains(unbonded, output); });
  }
  return names;
}

ChipOutput Chip::find_output(const std::string& output) const {
  const std::array kinds{&outputs, &ports[Port::leds], &matrix.bits, &matrix.grids,
                         &matrix.segments};
  std::size_t kind = 0;
  while (!contains(*kinds.at(kind), output)) ++kind;
  return {static_cast<ChipOutput::Kind>(kind), find_name(*kinds.at(kind), output).value_or(0)};
}

Bytes Chip::ram_showing(std::span<const Cell> cells, const Settings& settings) const {
  Bytes ram = characters.ram_showing(cells.subspan(first_character_cell()), settings);
  for (std::size_t i = 0; i < matrix.ram_size(); ++i)
    ram.emplace_back(byte_of(cells.subspan(8 * i)));
  return ram;
}

WordRules Chip::word_rules() const {
  WordRules words{.clocks = logic_->shift.length};
  if (!link->traits().bytes) return words;
  for (std::size_t byte = 0; byte < words.read_commands.size(); ++byte) {
    const CommandRow* row = table_of(*this).row_for(static_cast<std::uint8_t>(byte));
    words.read_commands[byte] = row != nullptr && row->action == Action::read;
  }
  words.replies_on_dout = has_pin(Role::dout);
  return words;
}

WordShape Chip::word_shape() const {
  const ShiftRegisterSpec& shift = logic_->shift;
  return {shift.length, shift.spare_stages(), shift.single_clocks};
}

bool Chip::is_cleared_by_load() const { return logic_->shift.clears_on_load; }

std::size_t Chip::place_in_word(std::size_t output) const {
  return logic_->shift.positions[output];
}

bool Chip::has_outputs_of(const Chip& other) const {
  return outputs == other.outputs && logic_->shift.positions == other.logic_->shift.positions;
}

bool Chip::has_register(std::uint8_t first_byte) const {
  const CommandRow* row = table_of(*this).row_for(first_byte);
  return row != nullptr && row->action != Action::undefined &&
         (first_byte & row->bits.ignored()) == 0;
}

bool Chip::is_no_operation(std::uint8_t first_byte) const {
  const CommandRow* row = table_of(*this).row_for(first_byte);
  return row != nullptr && row->action == Action::nothing;
}

std::optional<Lights> read_lights(const Json& owner) {
  const Json* lights = owner.find("lights");
  return lights != nullptr
             ? std::optional(static_cast<Lights>(lights->choice({"vfd", "led", "lcd"})))
             : std::nullopt;
}

}  // namespace vfdproto
