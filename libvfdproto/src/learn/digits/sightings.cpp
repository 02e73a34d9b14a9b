#include "learn/digits/sightings.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/board_state.hpp"
#include "identify/identify.hpp"
#include "learn/digits/grid_finder.hpp"

namespace vfdproto {
namespace {

constexpr std::array levels{Cell::high, Cell::low};

/// The sites of a board, and the cell behind each.
struct SiteMap {
  Sightings blank;
  std::vector<std::size_t> cells;

  void add(std::string grid, std::string line, std::size_t cell) {
    blank.sites.push_back({std::move(grid), std::move(line)});
    cells.push_back(cell);
  }
};

/// On glass, neighbouring segment lines make a digit, so each line is a row and each common that
/// is in use a column.
void add_lcd_sites(const BoardChip& part, const Showings& showings, SiteMap& map) {
  const MatrixSpec& matrix = part.chip.matrix;
  map.blank.has_free_layout = true;
  for (std::size_t bit = 0; bit < matrix.bits.size(); ++bit)
    map.add("", part.prefix + matrix.bits[bit], part.first_cell + (bit ^ 7));
  map.blank.columns = map.cells.size();
  if (!matrix.bits.empty()) return;
  const std::size_t lines = (matrix.interleaved ? matrix.segments : matrix.grids).size();
  const auto place = [&](std::size_t line, std::size_t common) {
    return matrix.interleaved ? std::pair(common, line) : std::pair(line, common);
  };
  map.blank.columns = 1;
  for (const Snapshot& shown : showings.lasting) {
    for (std::size_t site = 0; site < matrix.grids.size() * matrix.segments.size(); ++site) {
      const auto [grid, segment] = place(site % lines, site / lines);
      if (shown.cells[part.first_cell + matrix.cell(grid, segment)] == Cell::high)
        map.blank.columns = std::max(map.blank.columns, site / lines + 1);
    }
  }
  for (std::size_t site = 0; site < lines * map.blank.columns; ++site) {
    const auto [grid, segment] = place(site / map.blank.columns, site % map.blank.columns);
    map.add(part.prefix + matrix.grids[grid], part.prefix + matrix.segments[segment],
            part.first_cell + matrix.cell(grid, segment));
  }
}

SiteMap ram_sites(const BoardModel& board, const Showings& showings) {
  SiteMap map;
  const MatrixSpec& first = board.chips[0].chip.matrix;
  map.blank.columns = first.bytes_per_grid * 8;
  map.blank.starts_on_the_right = first.usual_order_reversed;
  if (!first.counts_grids && board.chips.size() == 1) {
    add_lcd_sites(board.chips[0], showings, map);
    return map;
  }
  for (const BoardChip& part : board.chips) {
    const MatrixSpec& matrix = part.chip.matrix;
    if (!matrix.counts_grids || !part.chip.has_settings() ||
        matrix.bytes_per_grid != first.bytes_per_grid)
      fail("learn needs chips of one kind; give one bus at a time");
    for (std::size_t cell = 0; cell < matrix.cell_count(); ++cell) {
      const std::size_t segment = cell % map.blank.columns;
      const bool has_pin = segment < matrix.segments.size() &&
                           !contains(part.chip.unbonded, matrix.segments[segment]);
      map.add(part.prefix + matrix.grids[cell / map.blank.columns],
              has_pin ? part.prefix + matrix.segments[segment] : "", part.first_cell + cell);
    }
  }
  return map;
}

Sightings sightings_from(const SiteMap& map, const Showings& showings, Cell active) {
  Sightings sightings = map.blank;
  sightings.active_low = active == Cell::low;
  const bool scanned = sightings.host_scans();
  // A byte of RAM that is never anything but zero is unused, whatever the polarity.
  std::vector<bool> in_use(map.cells.size() / 8 + 1,
                           scanned || !sightings.active_low || sightings.rows() == 1);
  for (const Snapshot& shown : showings.lasting) {
    for (std::size_t site = 0; site < map.cells.size() && !scanned; ++site)
      in_use[site / 8] = in_use[site / 8] || shown.cells[map.cells[site]] == Cell::high;
  }
  const auto sighting_of = [&](const Snapshot& shown) {
    Sighting sighting{shown.time, std::vector<bool>(map.cells.size())};
    for (std::size_t site = 0; site < map.cells.size(); ++site)
      sighting.lit[site] =
          !sightings.sites[site].line.empty() && in_use[site / 8] &&
          (scanned ? shown.lamps[site] == Cell::high : shown.cells[map.cells[site]] == active);
    return sighting;
  };
  std::transform(showings.at_times.begin(), showings.at_times.end(),
                 std::back_inserter(sightings.at_times), sighting_of);
  sightings.driven.resize(map.cells.size());
  for (const Snapshot& shown : showings.lasting) {
    Sighting sighting = sighting_of(shown);
    // Firmware clears RAM to zero as it starts, which lights every active-low lamp.
    const bool is_start = sightings.pictures.empty() && showings.lasting.size() > 1 && !scanned &&
                          !contains(shown.cells, Cell::high);
    if (is_start || (!sightings.pictures.empty() && sightings.pictures.back().lit == sighting.lit))
      continue;
    for (std::size_t site = 0; site < map.cells.size(); ++site)
      sightings.driven[site] = sightings.driven[site] || sighting.lit[site];
    sightings.pictures.push_back(std::move(sighting));
  }
  return sightings;
}

std::vector<Sightings> held_sightings(const SiteMap& map, const Showings& showings) {
  if (showings.lasting.empty()) return {};
  std::vector<Sightings> both{sightings_from(map, showings, Cell::high),
                              sightings_from(map, showings, Cell::low)};
  for (Sightings& each : both) {
    each.is_hectic = showings.usual_length > 0ns && showings.usual_length < 8ms;
    if (each.is_hectic && each.has_free_layout && showings.lasting.size() >= 20)
      each.doubts.emplace_back(
          "the picture changes faster than anyone could read it, so lines that select digits may "
          "be missing from the capture");
  }
  return both;
}

/// The same board, with each channel that moves and is no pin as one more cell.
ProbedBoard with_spare_channels(const Replay& replay, ProbedBoard probed) {
  ChannelMask spare = replay.moving;
  for (const BusPins& pins : probed.pins) {
    for (const ChannelMask pin : PinMasks(pins).values) spare &= ~pin;
  }
  Panel panel;
  probed.lamp_channels.clear();
  for (std::size_t channel = 0; channel < replay.info.channels.size(); ++channel) {
    if ((spare & channel_bit(channel)) == 0) continue;
    probed.lamp_channels.push_back(channel);
    panel.channels.push_back(channel_reference(replay.info, Pin{channel}));
  }
  return with_panel(probed, std::move(panel));
}

/// By cell; empty where there is no pin.
Names output_names(const BoardModel& board) {
  Names names;
  for (const BoardChip& part : board.chips) {
    for (const std::string& name : part.chip.outputs)
      names.push_back(contains(part.chip.unbonded, name) ? "" : part.prefix + name);
  }
  for (const std::string& channel : board.panel.channels) names.push_back('@' + channel);
  return names;
}

/// A board, and the scan that it shows.
struct ScanStudy {
  ScanStudy(const Replay& replay, ProbedBoard own, bool on_channels) : probed(std::move(own)) {
    const auto on_wire = [this](std::size_t /*bus*/, const WireTransfer& transfer, bool /*dark*/) {
      word_times.push_back(transfer.end);
    };
    replay.play(probed,
                {.on_wire = on_wire, .on_cells = [this](Time time, std::span<const Cell> cells) {
                   finder.add(time, cells);
                 }});
    scan =
        finder.find(on_channels ? probed.board->first_channel_cell() : 0, probed.board->cell_count);
  }

  /// Unrelated lines may take turns too, but not at the rate of the chip's words.
  [[nodiscard]] bool keeps_step_with_words() const {
    if (scan.grids.empty() || word_times.size() < 2) return false;
    const double words_a_turn = static_cast<double>(word_times.size() - 1) *
                                share_of(scan.period, word_times.back() - word_times.front()) /
                                static_cast<double>(scan.grids.size());
    return words_a_turn > 0.8 && words_a_turn < 2.5;
  }

  ProbedBoard probed;
  GridFinder finder;
  ScannedGrids scan;
  std::vector<Time> word_times;
};

ScanStudy study_scan(const Replay& replay, const ProbedBoard& probed) {
  ProbedBoard wide = with_spare_channels(replay, probed);
  if (probed.board->chips.empty()) return {replay, wide, true};
  ScanStudy on_chips(replay, with_panel({probed.board, probed.pins}, {}), false);
  if (wide.lamp_channels.size() < std::max<std::size_t>(on_chips.scan.grids.size(), 2))
    return on_chips;
  ScanStudy on_channels(replay, wide, true);
  return on_channels.keeps_step_with_words() &&
                 on_channels.scan.grids.size() >= on_chips.scan.grids.size()
             ? on_channels
             : on_chips;
}

SiteMap output_sites(const ScanStudy& study) {
  const BoardModel& board = *study.probed.board;
  const ActiveOutputs& grids = study.scan.grids;
  const Names names = output_names(board);
  SiteMap map;
  map.blank.columns = board.chips.empty() ? names.size() : board.first_channel_cell();
  map.blank.scan_order = study.scan.scan_order;
  map.blank.has_free_layout = grids.empty();
  for (std::size_t row = 0; row < std::max<std::size_t>(grids.size(), 1); ++row) {
    const std::string grid =
        grids.empty() ? "" : (grids[row].active == Cell::low ? "!" : "") + names[grids[row].cell];
    for (std::size_t cell = 0; cell < map.blank.columns; ++cell) {
      const bool is_grid =
          std::any_of(grids.begin(), grids.end(),
                      [cell](const ActiveOutput& term) { return term.cell == cell; });
      map.add(grid, is_grid ? "" : names[cell], cell);
    }
  }
  for (const auto& [grid, twin] : study.scan.twins)
    map.blank.doubts.push_back(
        formatted("{0} and {1} are always active together; {0} is taken as the grid", names[grid],
                  names[twin]));
  return map;
}

/// An output that drives nothing stays at one level, and must not pass for light. But so does a
/// stroke that every character on show has, so such outputs count if they are high among the
/// others, or are needed to make seven.
std::vector<bool> lamp_lines(const ScanStudy& study, const SiteMap& map, Cell active) {
  const std::size_t columns = map.blank.columns;
  std::vector<bool> ever_active(columns), ever_inactive(columns);
  for (const ActiveOutput& grid : study.scan.grids) {
    const std::vector<bool> on = study.finder.driven_under(grid, active, 0);
    const std::vector<bool> off =
        study.finder.driven_under(grid, ActiveOutput{0, active}.inactive(), 0);
    for (std::size_t cell = 0; cell < columns; ++cell) {
      ever_active[cell] = ever_active[cell] || (on[cell] && !map.blank.sites[cell].line.empty());
      ever_inactive[cell] = ever_inactive[cell] || off[cell];
    }
  }

  std::vector<bool> is_lamp(columns);
  for (std::size_t cell = 0; cell < columns; ++cell)
    is_lamp[cell] = ever_active[cell] && ever_inactive[cell];
  const std::vector<bool> varies = is_lamp;
  for (std::size_t cell = 1; active == Cell::high && cell < columns; ++cell) {
    const auto here = varies.begin() + static_cast<std::ptrdiff_t>(cell);
    if (std::find(varies.begin(), here, true) != here &&
        std::find(here, varies.end(), true) != varies.end())
      is_lamp[cell] = ever_active[cell];
  }
  for (std::size_t reach = 1;
       reach < columns && std::count(is_lamp.begin(), is_lamp.end(), true) < 7; ++reach) {
    for (std::size_t cell = 0; cell < columns; ++cell) {
      const bool is_near = (cell >= reach && varies[cell - reach]) ||
                           (cell + reach < columns && varies[cell + reach]);
      is_lamp[cell] = is_lamp[cell] || (ever_active[cell] && is_near);
    }
  }
  return is_lamp;
}

/// The light model tells a picture from a ghost by what is lit, so each level has its own pass.
Sightings scanned_sightings(const Replay& replay, const ScanStudy& study, const SiteMap& map,
                            Cell active, const std::vector<Time>& times) {
  const std::size_t columns = map.blank.columns;
  Panel probe{.scan_axis = ScanAxis::digits, .channels = study.probed.board->panel.channels};
  const std::vector<bool> is_lamp = lamp_lines(study, map, active);
  std::vector<bool> driven;
  for (const ActiveOutput& grid : study.scan.grids) {
    const std::vector<bool> under = study.finder.driven_under(grid, active, 0.125);
    for (std::size_t cell = 0; cell < columns; ++cell) {
      probe.lamps.push_back({{{cell, is_lamp[cell] ? active : Cell::undriven}}, {grid}});
      driven.push_back(is_lamp[cell] && under[cell]);
    }
  }
  Sightings sightings = sightings_from(
      map, showings_of(replay, with_panel(study.probed, std::move(probe)), times), active);
  for (std::size_t site = 0; site < driven.size(); ++site)
    sightings.driven[site] = sightings.driven[site] || driven[site];
  return sightings;
}

}  // namespace

bool Sightings::changes(std::size_t site) const {
  return std::any_of(pictures.begin(), pictures.end(), [&](const Sighting& each) {
    return each.lit[site] != pictures.front().lit[site];
  });
}

bool Sightings::always_agree(std::size_t site, std::size_t other) const {
  return std::all_of(pictures.begin(), pictures.end(),
                     [&](const Sighting& each) { return each.lit[site] == each.lit[other]; });
}

std::vector<Sightings> collect_sightings(const Replay& replay, const ProbedBoard& probed,
                                         const std::vector<Time>& times) {
  std::vector<Sightings> both;
  if (has_settings(*probed.board)) {
    const Showings showings =
        showings_of(replay, with_panel({probed.board, probed.pins}, {}), times);
    both = held_sightings(ram_sites(*probed.board, showings), showings);
  } else if (!probed.board->chips.empty() || replay.moving != 0) {
    const ScanStudy study = study_scan(replay, probed);
    const SiteMap map = output_sites(study);
    if (!map.blank.host_scans())
      both = held_sightings(map, showings_of(replay, study.probed, times));
    for (std::size_t i = 0; i < levels.size() && map.blank.host_scans(); ++i)
      both.push_back(scanned_sightings(replay, study, map, levels.at(i), times));
  }
  std::erase_if(both, [](const Sightings& each) { return each.pictures.empty(); });

  // Only LEDs can be wired either way round, and most of their drivers are made for one.
  const bool is_for_any = probed.board->chips.empty() || !probed.board->chips[0].chip.lights;
  for (Sightings& each : both)
    each.rarity =
        !each.active_low ? 0 : (is_for_any ? 0.3 : (probed.board->lights == Lights::led ? 2 : 6));
  return both;
}

}  // namespace vfdproto
