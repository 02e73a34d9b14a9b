#include "board/board_state.hpp"

#include <algorithm>

namespace vfdproto {

BoardState::BoardState(const BoardModel& board) : cells(board.cell_count, Cell::unseen) {
  for (const BoardChip& part : board.chips) {
    chips.push_back({{},
                     &part.chip,
                     part.prefix,
                     std::span(cells).subspan(part.first_cell, part.chip.cell_count())});
  }
}

Chain BoardState::chain_of(const Bus& bus) {
  Chain chain;
  for (const std::size_t index : bus.chips) chain.push_back(&chips[index]);
  return chain;
}

ChipSimulation::ChipSimulation(const BoardModel& board, const std::vector<BusPins>& pins,
                               ReaderSetup setup, Diagnostics& diagnostics)
    : state(board) {
  for (const Bus& bus : board.buses) {
    if (!pins.empty()) setup.pins = pins[readers.size()];
    setup.words = bus.words;
    setup.shares_latch = board.is_beside_longer(bus);
    setup.shares_clock = board.shares_clock(bus);
    readers.push_back(bus.link->make_reader(setup, diagnostics));
    engines.push_back(make_engine(state.chain_of(bus), *readers.back(),
                                  {setup.from_reset, bus.dout_chip}, diagnostics));
  }
}

void ChipSimulation::update_cells() {
  for (const auto& engine : engines) engine->update_cells();
}

bool has_settings(const BoardModel& board) {
  return std::any_of(board.chips.begin(), board.chips.end(),
                     [](const BoardChip& part) { return part.chip.has_settings(); });
}

}  // namespace vfdproto
