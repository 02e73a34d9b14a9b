#include "board/frame_builder.hpp"

#include <cmath>

#include "base/strings.hpp"
#include "chip/settings.hpp"
#include "panel/dot_field.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

/// Joins the names of a port that several chips may each have.
Field<Names> port_names(const BoardModel& board, const Snapshot& snapshot, Port port) {
  Field<Names> result;
  for (std::size_t i = 0; i < board.chips.size(); ++i) {
    const BoardChip& part = board.chips[i];
    const Field<NameSet>& own = snapshot.chips[i].ports[port];
    if (own.present() && !result.present()) result = unknown;
    if (!own.known()) continue;
    Names names = result.value_or({});
    for (const std::string& name : chosen_names(part.chip.ports[port], *own)) {
      const auto key = port == Port::keys ? find_name(board.panel.key_positions, part.prefix + name)
                                          : std::nullopt;
      names.push_back(key ? board.panel.key_names[*key] : part.prefix + name);
    }
    result = std::move(names);
  }
  return result;
}

void add_settings(const BoardModel& board, const Snapshot& snapshot, Frame& frame) {
  Settings& common = frame;
  const Settings* first = nullptr;
  bool differ = false;
  for (std::size_t i = 0; i < board.chips.size(); ++i) {
    const Chip& chip = board.chips[i].chip;
    const Settings& own = snapshot.chips[i].settings;
    if (!chip.has_settings()) continue;
    if (first == nullptr) {
      first = &own;
      common = own;
      frame.duty = duty_of(chip, own);
    }
    differ |= own != *first;
    if (own.on.value_or(false) || lights_all(chip, own)) common.on = true;
    if (own.test.present()) common.test = true;
    if (common.cursor != own.cursor) common.cursor = unknown;
    for (const auto field : numeric_settings) {
      if (common.*field != own.*field) common.*field = unknown;
    }
    if (frame.duty != duty_of(chip, own)) frame.duty = unknown;
  }
  for (std::size_t i = 0; differ && i < board.chips.size(); ++i) {
    if (board.chips[i].chip.has_settings())
      frame.chips[board.chips[i].name] = snapshot.chips[i].settings;
  }
}

/// That of each chip in turn.
Bytes joined(const Snapshot& snapshot, Bytes ChipContents::*memory) {
  Bytes bytes;
  for (const ChipContents& chip : snapshot.chips)
    bytes.insert(bytes.end(), (chip.*memory).begin(), (chip.*memory).end());
  return bytes;
}

Field<Names> latched_outputs(const BoardModel& board, std::span<const Cell> cells) {
  const auto latches = [](const BoardChip& part) { return !part.chip.outputs.empty(); };
  if (std::none_of(board.chips.begin(), board.chips.end(), latches) && board.panel.channels.empty())
    return {};
  if (!knows_outputs(board, cells)) return unknown;
  Names names;
  for (const BoardChip& part : board.chips) {
    for (std::size_t i = 0; i < part.chip.outputs.size(); ++i) {
      const std::string& name = part.chip.outputs[i];
      if (cells[part.first_cell + i] == Cell::high && !contains(part.chip.unbonded, name))
        names.push_back(part.prefix + name);
    }
  }
  for (std::size_t i = 0; i < board.panel.channels.size(); ++i) {
    if (cells[board.first_channel_cell() + i] == Cell::high)
      names.push_back('@' + board.panel.channels[i]);
  }
  return names;
}

/// Sets `on` and `duty` as a blanking pin shows them, and the step of an analog dimmer.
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

}  // namespace

Frame frame_of(const BoardModel& board, const Snapshot& snapshot) {
  const Panel& panel = board.panel;
  Frame frame;
  frame.time = snapshot.time;
  frame.refresh_hz = snapshot.refresh_hz;
  if (!panel.digits.empty()) {
    frame.text = read_text(panel, snapshot.lamps);
    if (!panel.characters) frame.segments = read_segments(panel, snapshot.lamps);
  }
  if (panel.has_field()) {
    frame.dots = read_dots(panel.field, snapshot.lamps);
    const auto text = read_field_text(panel.field, snapshot.lamps);
    frame.text = text ? Field<std::string>(*text) : unknown;
  }
  if (!snapshot.levels.empty()) frame.levels = snapshot.levels;
  if (!panel.icons.empty()) frame.icons = read_icons(panel, snapshot.lamps);
  if (!panel.is_multiplexed()) frame.outputs = latched_outputs(board, snapshot.cells);

  if (has_settings(board)) {
    add_settings(board, snapshot, frame);
    frame.ram = joined(snapshot, &ChipContents::ram);
    if (Bytes glyphs = joined(snapshot, &ChipContents::glyphs); !glyphs.empty())
      frame.glyphs = std::move(glyphs);
    frame.keys = port_names(board, snapshot, Port::keys);
    frame.leds = port_names(board, snapshot, Port::leds);
    frame.switches = port_names(board, snapshot, Port::switches);
  } else if (snapshot.duty || !board.has_blanking()) {
    set_lighting(board, snapshot.duty.value_or(1), frame);
  } else {
    frame.on = unknown;
    frame.duty = unknown;
  }
  return frame;
}

bool knows_outputs(const BoardModel& board, std::span<const Cell> cells) {
  if (contains(cells.subspan(board.first_channel_cell()), Cell::unseen)) return false;
  bool any = !board.panel.channels.empty();
  for (const BoardChip& part : board.chips) {
    for (std::size_t i = 0; i < part.chip.outputs.size(); ++i) {
      if (cells[part.first_cell + i] == Cell::unseen &&
          !contains(part.chip.unbonded, part.chip.outputs[i]))
        return false;
      any = true;
    }
  }
  return any;
}

const AnalogDimming* analog_dimming_of(const BoardModel& board) {
  for (const BoardChip& part : board.chips) {
    if (part.chip.blank && part.chip.blank->analog && part.chip.blank->analog->active)
      return &*part.chip.blank->analog;
  }
  return nullptr;
}

}  // namespace vfdproto
