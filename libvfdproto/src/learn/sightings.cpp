#include "learn/sightings.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/board_state.hpp"
#include "learn/grid_finder.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_changes = 5000;

/// The shift registers' outputs by cell; empty where there is no pin.
Names output_names(const BoardModel& board) {
  Names names;
  for (const BoardChip& part : board.chips) {
    for (const std::string& name : part.chip.outputs)
      names.push_back(contains(part.chip.unbonded, name) ? "" : part.prefix + name);
  }
  return names;
}

void add_ram_spots(const BoardModel& board, Sightings& sightings, Panel& probe) {
  sightings.columns = board.chips[0].chip.matrix.bytes_per_grid * 8;
  for (const BoardChip& part : board.chips) {
    const MatrixSpec& matrix = part.chip.matrix;
    if (part.chip.characters.size > 0)
      fail("the {} draws its own characters, so it has no wiring to learn; decode it with --chip",
           part.chip.name);
    if (!matrix.counts_grids && part.chip.has_settings())
      fail("learn cannot yet find the wiring of an LCD on the {}; write its board file by hand",
           part.chip.name);
    if (!part.chip.has_settings() || matrix.bytes_per_grid * 8 != sightings.columns)
      fail("learn needs chips of one kind; give one bus at a time");
    for (std::size_t cell = 0; cell < matrix.ram_size() * 8; ++cell) {
      const std::size_t segment = cell % sightings.columns;
      const bool has_pin = segment < matrix.segments.size() &&
                           !contains(part.chip.unbonded, matrix.segments[segment]);
      sightings.spots.push_back({part.prefix + matrix.grids[cell / sightings.columns],
                                 has_pin ? part.prefix + matrix.segments[segment] : ""});
      probe.lamps.push_back({{{part.first_cell + cell, Cell::high}}});
    }
  }
}

void add_output_spots(const BoardModel& board, const ScannedGrids& scanned, Sightings& sightings,
                      Panel& probe) {
  const Names names = output_names(board);
  sightings.columns = names.size();
  sightings.host_scans = !scanned.grids.empty();
  for (std::size_t row = 0; row < std::max<std::size_t>(scanned.grids.size(), 1); ++row) {
    const ActiveOutputs select =
        sightings.host_scans ? ActiveOutputs{scanned.grids[row]} : ActiveOutputs();
    const std::string grid =
        select.empty() ? "" : (select[0].active == Cell::low ? "!" : "") + names[select[0].cell];
    for (std::size_t cell = 0; cell < names.size(); ++cell) {
      const bool is_grid =
          std::any_of(scanned.grids.begin(), scanned.grids.end(),
                      [cell](const ActiveOutput& term) { return term.cell == cell; });
      sightings.spots.push_back({grid, is_grid ? "" : names[cell]});
      // The light model must know a blank word when it sees one, so a grid's own output is no lamp.
      const bool rests_high = !scanned.blank_word.empty() && scanned.blank_word[cell] == Cell::high;
      probe.lamps.push_back(
          {{{cell, is_grid ? Cell::undriven : (rests_high ? Cell::low : Cell::high)}}, select});
    }
  }
  for (const auto& [grid, twin] : scanned.twins) {
    sightings.doubts.push_back(
        formatted("{} and {} are always active together; {} is taken as the grid", names[grid],
                  names[twin], names[grid]));
  }
}

}  // namespace

Sightings collect_sightings(DecodeJob& job, const std::vector<Time>& times) {
  if (job.board().chips.empty()) fail("learn needs a chip");
  Recording recording(*job.capture);
  // The probe's panel has a lamp at every spot.
  const auto probe = std::make_shared<BoardModel>(job.board());
  probe->panel = {.scan_axis = ScanAxis::digits};
  const auto replay = [&](Diagnostics& diagnostics, const DecodeListeners& listeners) {
    DecodeJob pass{std::make_unique<Lookahead>(recording.replay()),
                   {probe, job.probed.pins},
                   job.options,
                   &diagnostics};
    run_decode(pass, listeners);
  };

  Sightings sightings;
  if (has_settings(*probe)) {
    add_ram_spots(*probe, sightings, probe->panel);
  } else {
    GridFinder finder;
    Diagnostics unheard;
    replay(unheard, {.on_cells = [&finder](Time time, std::span<const Cell> cells) {
             finder.add(time, cells);
           }});
    add_output_spots(*probe, finder.find(), sightings, probe->panel);
  }

  sightings.at_times.resize(times.size());
  replay(*job.diagnostics, {.on_snapshot = [&](const Snapshot& shown) {
    Sighting sighting{shown.time};
    for (std::size_t i = 0; i < shown.lamps.size(); ++i) {
      const bool inverted = probe->panel.lamps[i].lines[0].active == Cell::low;
      sighting.high.push_back(shown.lamps[i] == (inverted ? Cell::low : Cell::high));
    }
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (sighting.time <= times[i]) sightings.at_times[i] = sighting;
    }
    const bool shows_nothing_yet =
        has_settings(*probe) &&
        std::all_of(shown.chips.begin(), shown.chips.end(),
                    [](const ChipContents& chip) { return chip.ram == Bytes(chip.ram.size()); });
    const bool repeats =
        !sightings.changes.empty() && sightings.changes.back().high == sighting.high;
    if (sightings.changes.size() < most_changes && !repeats && !shows_nothing_yet)
      sightings.changes.push_back(std::move(sighting));
  }});
  if (sightings.changes.empty())
    throw NoResult(formatted("{}: nothing was decoded to learn from; check --chip and --pins",
                             job.info().file));
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!sightings.at_times[i].high.empty() && times[i] <= recording.end() + 1s) continue;
    fail("the reading at {} is outside the capture, which shows something from {} to {}",
         format_duration(times[i]), format_duration(sightings.changes.front().time),
         format_duration(recording.end()));
  }
  return sightings;
}

}  // namespace vfdproto
