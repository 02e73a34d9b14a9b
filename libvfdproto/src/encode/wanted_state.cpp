#include "encode/wanted_state.hpp"

#include <cmath>

#include "base/strings.hpp"
#include "board/board_names.hpp"
#include "board/frame_builder.hpp"
#include "chip/settings.hpp"
#include "panel/dot_field.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

void drive(const ActiveOutputs& terms, bool active, std::vector<Cell>& cells) {
  for (const ActiveOutput& term : terms) cells[term.cell] = active ? term.active : term.inactive();
}

/// Each output that a scanned lamp names, once.
ActiveOutputs scanned_terms(const Panel& panel) {
  std::map<std::size_t, ActiveOutput> by_cell;
  for (const Lamp& lamp : panel.lamps) {
    if (lamp.select.empty()) continue;
    for (const ActiveOutputs* terms : {&lamp.select, &lamp.lines}) {
      for (const ActiveOutput& term : *terms) by_cell.insert_or_assign(term.cell, term);
    }
  }
  ActiveOutputs terms;
  for (const auto& [cell, term] : by_cell) terms.push_back(term);
  return terms;
}

/// The highest RAM bit, LED included, that the panel uses; and the highest segment of any grid.
struct RamReach {
  std::size_t grids = 0;
  std::size_t segments = 0;
  bool leds = false;
};

RamReach reach_of(const Panel& panel, const BoardChip& part) {
  const std::size_t row = part.chip.matrix.bytes_per_grid * 8;
  RamReach reach;
  for (const Lamp& lamp : panel.lamps) {
    for (const ActiveOutput& term : lamp.lines) {
      const std::size_t cell = term.cell - part.first_cell;
      if (const std::size_t place = (cell - part.chip.first_character_cell()) / 8;
          place < part.chip.characters.size)
        reach.grids = std::max(reach.grids, place + 1);
      if (cell >= part.chip.matrix.ram_size() * 8) {
        reach.leds |= cell >= part.chip.first_led_cell() && cell < part.chip.cell_count();
        continue;
      }
      reach.grids = std::max(reach.grids, cell / row + 1);
      reach.segments = std::max(reach.segments, cell % row + 1);
    }
  }
  return reach;
}

}  // namespace

WantedState::WantedState(const BoardModel& board)
    : board_(board),
      state_(board),
      picture_(board.panel.lamps.size(), Cell::low),
      scanned_terms_(scanned_terms(board.panel)) {
  for (const BoardChip& part : board.chips) {
    const RamReach reach = reach_of(board.panel, part);
    usual_grids_.push_back(
        part.chip.has_settings() ? usual_grids(part.chip, reach.grids, reach.segments) : 0);
    drives_leds_.push_back(reach.leds && part.chip.has_settings());
  }
}

void WantedState::aim_at(const Frame& frame, Alignment align) {
  const bool has_ram = has_settings(board_);
  const bool draws = frame.text.present() || frame.segments.present() || frame.icons.present() ||
                     frame.dots.present() || frame.ram.present() || frame.outputs.present() ||
                     !has_picture_;
  if (draws) {
    has_picture_ = true;
    draw(frame, align);
    light_static_lamps();
    if (frame.outputs.present()) take_outputs(frame.outputs);
  }
  for (const auto& [name, settings] : frame.chips) {
    Names names;
    for (const BoardChip& part : board_.chips) names.push_back(part.name);
    if (!contains(names, name))
      fail("no chip {} on this board; {}", quote(name), suggest(name, names));
  }
  take_port(frame.keys, Port::keys, "key");
  take_port(frame.switches, Port::switches, "switch");
  take_port(frame.leds, Port::leds, "LED");
  for (std::size_t i = 0; i < state_.chips.size(); ++i) {
    if (board_.chips[i].chip.has_settings()) take_settings(frame, i);
  }
  if (draws && (has_ram || frame.ram.known())) take_ram(frame);
  take_glyphs(frame.glyphs);
  take_levels(frame.levels);
  duty_ = 1;
  if (!has_ram) take_duty(frame);
}

void WantedState::draw(const Frame& frame, Alignment align) {
  const Panel& panel = board_.panel;
  // Beside RAM or outputs, the picture only describes them, perhaps for another panel.
  const bool described = frame.ram.known() || frame.outputs.known();
  picture_ = panel.blank();
  if (described) return;
  if (frame.segments.known()) draw_segments(panel, *frame.segments, picture_);
  if (frame.icons.known()) draw_icons(panel, *frame.icons, picture_);
  if (frame.dots.known()) draw_dots(panel.field, *frame.dots, picture_);
  if (frame.text.known() && !frame.segments.known() && !frame.dots.known())
    draw_text(panel, *frame.text, align, picture_);
}

void WantedState::light_static_lamps() {
  const std::vector<Lamp>& lamps = board_.panel.lamps;
  for (const ChipState& chip : state_.chips)
    std::fill(chip.cells.begin(), chip.cells.end(),
              chip.chip->has_settings() ? Cell::undriven : Cell::low);
  for (const Lamp& lamp : lamps) drive(lamp.lines, false, state_.cells);
  for (std::size_t i = 0; i < lamps.size(); ++i) {
    if (picture_[i] == Cell::high && lamps[i].select.empty())
      drive(lamps[i].lines, true, state_.cells);
  }
}

void WantedState::select(const ScanGroup* group, ScanAxis axis) {
  const std::vector<Lamp>& lamps = board_.panel.lamps;
  drive(scanned_terms_, false, state_.cells);
  if (group == nullptr) return;
  drive(group->select, true, state_.cells);
  for (const std::size_t lamp : group->lamps) {
    if (picture_[lamp] == Cell::high)
      drive(axis == ScanAxis::digits ? lamps[lamp].lines : lamps[lamp].select, true, state_.cells);
  }
}

void WantedState::take_outputs(const Field<Names>& outputs) {
  if (board_.panel.is_multiplexed())
    fail(
        "a multiplexed board takes text, segments and icons, not outputs; to set outputs, give "
        "--chip in place of --board");
  for (const ChipState& chip : state_.chips) {
    if (!chip.chip->has_settings())
      std::fill(chip.cells.begin(), chip.cells.end(), outputs.known() ? Cell::low : Cell::unseen);
  }
  const auto channels = std::span(state_.cells).subspan(board_.first_channel_cell());
  std::fill(channels.begin(), channels.end(), outputs.known() ? Cell::low : Cell::unseen);
  for (const std::string& name : outputs.value_or({})) {
    if (name.starts_with('@')) {
      const auto channel = find_name(board_.panel.channels, name.substr(1));
      if (!channel)
        fail("no lamp is on {}; {}", quote(name), suggest(name.substr(1), board_.panel.channels));
      channels[*channel] = Cell::high;
      continue;
    }
    const FoundName output = find_named(board_, name, outputs_of, "output");
    const ChipState& chip = state_.chips[output.chip];
    if (chip.chip->has_settings())
      fail(
          "the {} scans its own outputs, so {} cannot be set by itself; give text, segments or ram",
          chip.chip->name, output.name);
    chip.cells[find_name(chip.chip->outputs, output.name).value_or(0)] = Cell::high;
  }
}

void WantedState::take_ram(const Frame& frame) {
  std::size_t total = 0;
  for (ChipState& chip : state_.chips) {
    chip.ram = chip.chip->ram_showing(chip.cells, chip.settings);
    for (std::size_t i = 0; i < chip.ram.size(); ++i, ++total) {
      if (frame.ram.known() && total < frame.ram->size()) chip.ram[i] = (*frame.ram)[total];
      if (frame.ram.present() && !frame.ram.known() && !frame.text.known() &&
          !frame.segments.known() && !frame.dots.known())
        chip.ram[i].reset();
    }
  }
  if (frame.ram.known() && frame.ram->size() > total) {
    fail("ram has {}, but this board has {}{}", counted(frame.ram->size(), "byte"), total,
         total == 0 ? "; give outputs or text" : "");
  }
}

void WantedState::take_levels(const Field<std::vector<double>>& levels) {
  levels_ = levels.value_or({});
  if (levels_.empty()) return;
  if (!board_.panel.is_multiplexed())
    fail("levels are for a panel that the host scans; remove them, or give a duty");
  if (levels_.size() != board_.panel.digits.size())
    fail("give a level for each of the panel's {}, not {}",
         counted(board_.panel.digits.size(), "digit"), levels_.size());
}

void WantedState::take_glyphs(const Field<Bytes>& glyphs) {
  const Bytes given = glyphs.value_or({});
  ByteSpan rest = given;
  for (ChipState& chip : state_.chips) {
    const ByteSpan own = rest.first(std::min(rest.size(), chip.chip->characters.glyphs.size()));
    chip.glyphs.assign(own.begin(), own.end());
    rest = rest.subspan(own.size());
  }
  if (!rest.empty())
    fail("glyphs has {}, but this board has room for {}", counted(given.size(), "byte"),
         given.size() - rest.size());
}

void WantedState::take_settings(const Frame& frame, std::size_t index) {
  ChipState& state = state_.chips[index];
  const Chip& chip = *state.chip;
  const auto own = frame.chips.find(board_.chips[index].name);
  Settings settings = own != frame.chips.end() ? own->second : frame;
  const auto inherit = [&](auto field) {
    if (!(settings.*field).present()) settings.*field = frame.*field;
  };
  inherit(&Settings::on);
  inherit(&Settings::cursor);
  for (const auto field : numeric_settings) inherit(field);
  state.settings = completed(chip, settings, frame.duty.value_or(1), usual_grids_[index]);

  if (!drives_leds_[index] || frame.leds.present()) return;
  NameSet lit;
  for (const Cell led : state.cells.subspan(chip.first_led_cell()))
    lit.push_back(led == Cell::high);
  state.ports[Port::leds] = lit;
}

void WantedState::take_duty(const Frame& frame) {
  const std::string name = board_.main_part();
  const AnalogDimming* analog = analog_dimming_of(board_);
  const int steps = analog != nullptr ? static_cast<int>(analog->counts.size()) : 0;
  if (frame.grids.known() || frame.decode_mask.known() || frame.test.value_or(false))
    fail("the {} has no grids, decode_mask or test setting; remove it", name);
  if (frame.cursor.value_or(false) || frame.blink.value_or(0) != 0 ||
      frame.shift.value_or(0) != 0 || frame.lines.known() || frame.cursor_at.known())
    fail("the {} has no cursor, blink, lines or shift setting; remove it", name);
  if (frame.brightness.known() && analog == nullptr)
    fail("the {} has no brightness steps; give a duty such as 50% instead", name);
  if (frame.brightness.known() && (*frame.brightness < 1 || *frame.brightness > steps)) {
    fail("brightness {} is out of range; the {} has steps 1 to {}", *frame.brightness, name, steps);
  }
  double duty = frame.duty.value_or(1);
  if (!(duty >= 0 && duty <= 1)) fail("duty {} is out of range; it is 0 to 1", duty);
  if (analog != nullptr && duty > 0)
    duty = analog->duty_of(frame.brightness.value_or(analog->nearest_step(duty)));
  if (!frame.on.value_or(true)) duty = 0;

  if (duty < 1 && !board_.has_blanking())
    fail(
        "this board has no blanking pin that acts on its panel, so it cannot be dimmed or turned "
        "off; show a blank picture instead");
  duty_ = frame.on.present() && !frame.on.known() && !frame.duty.known() ? std::nullopt
                                                                         : std::optional(duty);
}

void WantedState::take_port(const Field<Names>& names, Port port, std::string_view kind) {
  std::vector<NameSet> sets;
  for (const BoardChip& part : board_.chips)
    sets.emplace_back(names.known() ? part.chip.ports[port].size() : 0);
  const Names& aliases = port == Port::keys ? board_.panel.key_names : Names();
  const auto names_of = [port](const Chip& chip) { return chip.ports[port]; };
  for (const std::string& name : names.value_or({})) {
    const auto alias = find_name(aliases, name);
    const FoundName found = find_named(board_, alias ? board_.panel.key_positions[*alias] : name,
                                       names_of, kind, aliases);
    sets[found.chip][found.index] = true;
  }
  for (std::size_t i = 0; i < sets.size(); ++i)
    state_.chips[i].ports[port] = sets[i].empty() ? Field<NameSet>() : std::move(sets[i]);
}

void WantedState::verify(const Frame& frame, const Picture& shown, Diagnostics& diagnostics) const {
  const Panel& panel = board_.panel;
  if (frame.test.value_or(false) || panel.lamps.empty()) return;
  const bool described = frame.ram.known() || frame.outputs.known();
  for (std::size_t i = 0; !described && !frame.outputs.present() && i < shown.size(); ++i) {
    if (picture_[i] == Cell::unseen || shown[i] == Cell::unseen || picture_[i] == shown[i])
      continue;
    fail(
        "the board would show {} and not the picture asked for: a lamp is outside the {} mode, or "
        "shares its outputs with another",
        quote(read_text(panel, shown)), frame.decode_mask.value_or(0) != 0 ? "decode" : "display");
  }
  if (frame.text.known() && (described || frame.segments.known() || frame.dots.known()) &&
      !contains(*frame.text, '?') && fit_of(panel, shown, *frame.text) == TextFit::differs) {
    diagnostics.report(Fault::frame_conflict, frame.time,
                       "the text {} is not what the frame's {} show, {}, and those were sent; to "
                       "change the text, remove them",
                       quote(*frame.text),
                       frame.ram.known()
                           ? "ram bytes"
                           : (described ? "outputs" : (frame.dots.known() ? "dots" : "segments")),
                       quote(read_text(panel, shown)));
  }
}

}  // namespace vfdproto
