#include "board/lamp_wiring.hpp"

#include "base/strings.hpp"

namespace vfdproto {
namespace {

/// The `chip` of a channel of the capture.
constexpr std::size_t no_chip = SIZE_MAX;

}  // namespace

std::size_t LampWiring::channel_index(const Json& place, std::string_view name) {
  if (name.empty() || name.starts_with('!'))
    place.fail_here("name a channel after the @, as in \"@D0\" or \"!@D0\"");
  if (const auto known = find_name(panel_.channels, name)) return *known;
  if (panel_.channels.size() == limits::channels)
    place.fail_here("more channels than the limit of {}", limits::channels);
  panel_.channels.emplace_back(name);
  return panel_.channels.size() - 1;
}

NamedOutput LampWiring::read_wire(const Json& place, std::string_view text) {
  text = trim(text);
  const bool inverted = text.starts_with('!');
  text.remove_prefix(inverted ? 1 : 0);
  if (text.starts_with('@'))
    return {NamedOutput::Kind::latched, no_chip, channel_index(place, trim(text.substr(1))),
            inverted ? Cell::low : Cell::high};
  if (board_.chips.empty())
    place.fail_here("this board has no chips, so name a channel, as in {}",
                    quote("@" + std::string(text)));
  const FoundName named =
      located(place, [&] { return find_named(board_, text, outputs_of, "output"); });
  const auto [kind, index] = board_.chips[named.chip].chip.find_output(named.name);
  const NamedOutput wire{kind, named.chip, index, inverted ? Cell::low : Cell::high};
  if (inverted && wire.kind == NamedOutput::Kind::grid)
    place.fail_here("the chip scans its own grids, so {} takes no '!'", named.name);
  return wire;
}

NamedOutputs LampWiring::read_wires(const Json& value) {
  NamedOutputs wires;
  for (const std::string& text : value.strings()) {
    auto known = wires_.find(text);
    if (known == wires_.end()) known = wires_.emplace(text, read_wire(value, text)).first;
    wires.push_back(known->second);
  }
  if (wires.empty()) value.fail_here("name at least one output");
  return wires;
}

std::size_t LampWiring::cell_of(const NamedOutput& wire) const {
  if (wire.chip == no_chip) return board_.cell_count + wire.index;
  const BoardChip& part = board_.chips[wire.chip];
  if (wire.kind == NamedOutput::Kind::bit) return part.first_cell + (wire.index ^ 7);
  return part.first_cell + (wire.kind == NamedOutput::Kind::led ? part.chip.first_led_cell() : 0) +
         wire.index;
}

std::size_t LampWiring::add_lamp(const Json& place, NamedOutputs wires,
                                 const NamedOutputs& select) {
  Lamp lamp;
  for (const NamedOutput& wire : select) {
    if (wire.kind == NamedOutput::Kind::latched) {
      lamp.select.push_back({cell_of(wire), wire.active});
    } else {
      wires.push_back(wire);
    }
  }
  for (const NamedOutput& wire : wires) {
    if (wire.kind < NamedOutput::Kind::grid) {
      lamp.lines.push_back({cell_of(wire), wire.active});
      continue;
    }
    const BoardChip& part = board_.chips[wire.chip];
    const auto crosses = [&](const NamedOutput& other) {
      return other.chip == wire.chip && other.kind >= NamedOutput::Kind::grid &&
             other.kind != wire.kind;
    };
    const auto partner = std::find_if(wires.begin(), wires.end(), crosses);
    const auto grids = std::count_if(wires.begin(), wires.end(), [&](const NamedOutput& other) {
      return other.chip == wire.chip && other.kind == NamedOutput::Kind::grid;
    });
    if (partner == wires.end() || grids != 1) {
      place.fail_here(
          "a lamp on the {} needs one grid ({}) and a segment line ({}), counting its digit's "
          "\"select\"",
          part.chip.name, summarize(part.chip.matrix.grids), summarize(part.chip.matrix.segments));
    }
    if (wire.kind == NamedOutput::Kind::segment)
      lamp.lines.push_back(
          {part.first_cell + part.chip.matrix.cell(partner->index, wire.index), wire.active});
  }
  for (const ActiveOutput& term : lamp.select) {
    const auto same_cell = [&](const ActiveOutput& line) { return line.cell == term.cell; };
    if (std::any_of(lamp.lines.begin(), lamp.lines.end(), same_cell))
      place.fail_here("this output is also the digit's \"select\"; correct one of them");
  }
  panel_.lamps.push_back(std::move(lamp));
  return panel_.lamps.size() - 1;
}

}  // namespace vfdproto
