#include "chip/shift/shift_register.hpp"

#include "base/strings.hpp"

namespace vfdproto {

ShiftRegisterEngine::ShiftRegisterEngine(Chain chain, EngineOptions options,
                                         Diagnostics& diagnostics)
    : chain_(std::move(chain)),
      start_bit_(chain_.front()->chip->link->traits().start_bits > 0),
      register_(chain_, options, diagnostics) {
  latch();
}

bool ShiftRegisterEngine::apply(const WireTransfer& transfer, Transfer* listing) {
  if (!register_.shift(transfer)) return false;
  const bool changed = latch();
  if (chain_.front()->chip->logic().shift.clears_on_load) register_.clear();
  if (listing != nullptr) {
    listing->bits = format_bits(transfer.clocks);
    listing->meaning = meaning();
  }
  return changed;
}

bool ShiftRegisterEngine::latch() {
  bool changed = false;
  for (std::size_t place = 0; place < chain_.size(); ++place) {
    const std::span<Cell> cells = chain_[place]->cells;
    const std::size_t* positions = chain_[place]->chip->logic().shift.positions.data();
    const Cell* stages = register_.stages().data() + register_.offset(place);
    for (std::size_t i = 0; i < cells.size(); ++i)
      changed |= std::exchange(cells[i], stages[positions[i]]) != stages[positions[i]];
  }
  return changed;
}

std::string ShiftRegisterEngine::meaning() const {
  Names high;
  std::size_t unknown_count = 0;
  for (const ChipState* state : chain_) {
    for (std::size_t i = 0; i < state->cells.size(); ++i) {
      const std::string& name = state->chip->outputs[i];
      if (state->cells[i] == Cell::high && !contains(state->chip->unbonded, name))
        high.push_back(state->prefix + name);
      if (state->cells[i] == Cell::unseen) ++unknown_count;
    }
  }
  return formatted("{}latch {}{}", register_.remark(),
                   high.empty() ? "no output high" : summarize(high),
                   unknown_count > 0 ? formatted(" ({} not yet known)", unknown_count) : "");
}

std::vector<Word> ShiftRegisterEngine::plan(const Chain& wanted, PlanOptions options) const {
  const std::vector<Cell>& held = register_.stages();
  std::vector<Cell> stages(held.size(), Cell::low);
  bool differs = false;
  for (std::size_t place = 0; place < chain_.size(); ++place) {
    const std::span<const Cell> cells = wanted[place]->cells;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i] == Cell::unseen) return {};
      stages[register_.offset(place) + chain_[place]->chip->logic().shift.positions[i]] = cells[i];
      differs |= cells[i] != chain_[place]->cells[i];
    }
  }
  if (options.minimal && !differs) return {};
  if (start_bit_) stages.front() = Cell::high;

  const bool walks = options.walk && chain_.front()->chip->logic().shift.single_clocks &&
                     std::equal(held.begin() + 1, held.end(), stages.begin());
  Word word;
  for (std::size_t i = walks ? stages.size() - 1 : 0; i < stages.size(); ++i)
    word.clocks.push_back(static_cast<ClockSample>(stages[i]) | dout_unknown);
  return {word};
}

}  // namespace vfdproto
