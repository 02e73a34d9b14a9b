#include "board/frame_builder.hpp"

#include <cmath>

#include "base/strings.hpp"
#include "chip/settings.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

/// Joins the names of a port that several chips may each have.
Field<Names> gather(const BoardState& state, Port port) {
  Field<Names> result;
  for (const ChipState& chip : state.chips) {
    const Field<NameSet>& own = chip.ports[port];
    if (own.present() && !result.present()) result = unknown;
    if (!own.known()) continue;
    Names names = result.value_or({});
    for (const std::string& name : chosen_names(chip.chip->ports[port], *own))
      names.push_back(chip.prefix + name);
    result = std::move(names);
  }
  return result;
}

void add_ram_chips(const BoardModel& board, const BoardState& state, Frame& frame) {
  Bytes ram;
  Settings& common = frame;
  const Settings* first = nullptr;
  bool differ = false;
  for (const ChipState& chip : state.chips) {
    if (!chip.chip->has_settings()) continue;
    if (first == nullptr) {
      first = &chip.settings;
      common = chip.settings;
      frame.duty = duty_of(*chip.chip, chip.settings);
    }
    differ |= chip.settings != *first;
    if (chip.settings.on.value_or(false) || lights_all(*chip.chip, chip.settings)) common.on = true;
    if (chip.settings.test.present()) common.test = true;
    for (const auto field : {&Settings::brightness, &Settings::grids, &Settings::decode_mask}) {
      if (common.*field != chip.settings.*field) common.*field = unknown;
    }
    if (frame.duty != duty_of(*chip.chip, chip.settings)) frame.duty = unknown;
    ram.insert(ram.end(), chip.ram.begin(), chip.ram.end());
  }
  for (std::size_t i = 0; differ && i < state.chips.size(); ++i) {
    if (state.chips[i].chip->has_settings())
      frame.chips[board.chips[i].name] = state.chips[i].settings;
  }
  frame.ram = std::move(ram);
  frame.leds = gather(state, Port::leds);
  frame.switches = gather(state, Port::switches);
  frame.keys = gather(state, Port::keys);
  if (!frame.keys.known() || board.panel.key_names.empty()) return;
  Names keys = *frame.keys;
  for (std::string& key : keys) {
    if (const auto index = find_name(board.panel.key_positions, key))
      key = board.panel.key_names[*index];
  }
  frame.keys = std::move(keys);
}

Field<Names> latched_outputs(const BoardState& state) {
  Names names;
  bool any = false;
  for (const ChipState& chip : state.chips) {
    for (std::size_t i = 0; i < chip.chip->outputs.size(); ++i) {
      const std::string& name = chip.chip->outputs[i];
      any = true;
      if (chip.cells[i] == Cell::low || contains(chip.chip->unbonded, name)) continue;
      if (chip.cells[i] == Cell::unseen) return unknown;
      names.push_back(chip.prefix + name);
    }
  }
  return any ? Field<Names>(std::move(names)) : Field<Names>();
}

}  // namespace

void build_frame(const BoardModel& board, const BoardState& state, const Picture& picture,
                 Frame& frame) {
  const Panel& panel = board.panel;
  frame = Frame();
  if (!panel.digits.empty()) {
    frame.text = read_text(panel, picture);
    frame.segments = read_segments(panel, picture);
  }
  if (!panel.icons.empty()) frame.icons = read_icons(panel, picture);
  if (!panel.is_multiplexed()) frame.outputs = latched_outputs(state);
  if (has_settings(board)) {
    add_ram_chips(board, state, frame);
  } else if (std::any_of(board.buses.begin(), board.buses.end(),
                         [&](const Bus& bus) { return board.blanking_of(bus) != nullptr; })) {
    frame.on = unknown;
    frame.duty = unknown;
  } else {
    set_lighting(board, 1, frame);
  }
}

const AnalogDimming* analog_dimming_of(const BoardModel& board) {
  for (const BoardChip& part : board.chips) {
    if (part.chip.blank && part.chip.blank->analog && part.chip.blank->analog->active)
      return &*part.chip.blank->analog;
  }
  return nullptr;
}

void set_lighting(const BoardModel& board, double duty, Frame& frame) {
  frame.on = duty > 0;
  frame.duty = std::round(duty * 1e4) / 1e4;
  if (const AnalogDimming* analog = analog_dimming_of(board)) {
    // Outside the dimmer's range, the pin is not doing what the option says.
    const bool in_range = duty > analog->duty_of(1) / 2 &&
                          duty < analog->duty_of(static_cast<int>(analog->counts.size())) * 1.2;
    frame.brightness = in_range ? Field<int>(analog->nearest_step(duty)) : Field<int>(unknown);
  }
}

Picture picture_of(const Panel& panel, const Frame& frame) {
  Picture picture(panel.lamps.size(), Cell::low);
  if (frame.segments.known()) draw_segments(panel, *frame.segments, picture);
  if (frame.icons.known()) draw_icons(panel, *frame.icons, picture);
  return picture;
}

}  // namespace vfdproto
