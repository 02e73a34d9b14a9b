#include "chip/shift/shift_chain.hpp"

#include "base/strings.hpp"

namespace vfdproto {

ShiftChain::ShiftChain(const Chain& chain, EngineOptions options, Diagnostics& diagnostics)
    : diagnostics_(diagnostics),
      offsets_(chain.size()),
      single_clocks_(chain.front()->chip->logic().shift.single_clocks),
      may_walk_(!chain.front()->chip->has_settings() && !chain.front()->chip->is_cleared_by_load()),
      from_reset_(options.from_reset) {
  for (std::size_t place = chain.size(); place-- > 0;) {
    const ShiftRegisterSpec& spec = chain[place]->chip->logic().shift;
    offsets_[place] = stages_.size();
    stages_.insert(stages_.end(), spec.length,
                   options.from_reset && spec.clear_at_power_on ? Cell::low : Cell::unseen);
  }
  dout_stage_ = offsets_[options.dout_chip];
  // Stages at the far end that drive nothing need not be filled.
  least_clocks_ = stages_.size() - chain.back()->chip->logic().shift.spare_stages();
}

void ShiftChain::clear() { std::fill(stages_.begin(), stages_.end(), Cell::low); }

void ShiftChain::reset() {
  clear();
  untouched_ = false;
  passed_through_ = stages_.size();
}

/// One output differs from the rest, or none does. With fewer grids than outputs, the 1s of earlier
/// scans are still on their way out, so then it is enough that the word before had one clock too.
bool ShiftChain::walks() const {
  const auto count = [this](Cell cell) {
    return static_cast<std::size_t>(std::count(stages_.begin(), stages_.end(), cell));
  };
  return may_walk_ && (stepped_ || std::min(count(Cell::high), count(Cell::low)) <= 1);
}

void ShiftChain::check_first_latch(const WireTransfer& transfer) const {
  if (!transfer.clocks.empty() || !contains(stages_, Cell::unseen)) return;
  diagnostics_.report(
      from_reset_ ? Fault::early_latch : Fault::maybe_early_latch, transfer.end,
      "the latch acts before any clock, and loads whatever the register woke with{}; set the latch "
      "pin's level before making it an output, or send a word first",
      from_reset_ ? "" : ", if the capture starts at power-on (--from-reset)");
}

bool ShiftChain::shift(const WireTransfer& transfer) {
  using Ending = WireTransfer::Ending;
  const std::size_t count = transfer.clocks.size();
  remark_ = "";
  if (std::exchange(untouched_, false) && transfer.ending == Ending::framed)
    check_first_latch(transfer);
  if (transfer.ending == Ending::gap || transfer.ending == Ending::capture_end) {
    std::fill(stages_.begin(), stages_.end(), Cell::unseen);
    if (count > 0) {
      diagnostics_.report(Fault::cut_transfer, transfer.end, "{} after {} that were never latched",
                          transfer.ending == Ending::gap ? "the data stops" : "the capture ends",
                          counted(count, "clock"));
    }
    return false;
  }
  if (count > 0 && (transfer.clocks[0] & dout_unknown) == 0) check_dout(transfer);
  const std::size_t fresh = std::min(count, stages_.size());
  const auto kept = std::copy(stages_.begin() + static_cast<std::ptrdiff_t>(fresh), stages_.end(),
                              stages_.begin());
  const auto last = transfer.clocks.last(fresh);
  std::transform(last.begin(), last.end(), kept, [](ClockSample clock) {
    return static_cast<Cell>(clock & (data_high | data_unknown));
  });
  if (std::find(kept, stages_.end(), Cell::unseen) != stages_.end()) {
    diagnostics_.report(Fault::data_gap, transfer.end,
                        "the data line had no level at some clocks of this word");
  }
  if (transfer.passes_through()) {
    passed_through_ += count;
  } else {
    check_length(transfer);
    passed_through_ = 0;
    if (count > 0) stepped_ = count == 1 && remark_.empty();
  }
  return transfer.ending != Ending::overflow;
}

void ShiftChain::check_dout(const WireTransfer& transfer) const {
  for (std::size_t i = 0; i < transfer.clocks.size(); ++i) {
    const std::size_t stage = dout_stage_ + i;
    const Cell expected = stage < stages_.size()
                              ? stages_[stage]
                              : static_cast<Cell>(transfer.clocks[stage - stages_.size()] &
                                                  (data_high | data_unknown));
    const ClockSample seen = transfer.clocks[i];
    if (expected == Cell::unseen || (seen & dout_unknown) != 0 ||
        ((seen & dout_high) != 0) == (expected == Cell::high))
      continue;
    diagnostics_.report(Fault::dout_mismatch, transfer.end,
                        "dout is {} at clock {} of this word, but the last stage holds {}; check "
                        "the chip, the cascade and the probe",
                        expected == Cell::high ? 0 : 1, i + 1, static_cast<int>(expected));
    return;
  }
}

void ShiftChain::check_length(const WireTransfer& transfer) {
  const std::size_t count = transfer.clocks.size();
  const std::size_t length = stages_.size();
  if (count == 0 || (count + passed_through_ >= least_clocks_ && count <= length) ||
      (count == 1 && (single_clocks_ || walks())))
    return;
  if (count < length && !transfer.start_seen) {
    remark_ = "partial word: ";
    diagnostics_.report(Fault::cut_transfer, transfer.end,
                        "the capture starts mid-word: it has {} of {} clocks", count, length);
  } else if (count < length) {
    remark_ = "short word: ";
    diagnostics_.report(Fault::short_word, transfer.end,
                        "a short word: {}, where the register has {}", counted(count, "clock"),
                        length);
  } else if (length % 8 != 0 && (count % 8 == 0 || !transfer.start_seen)) {
    diagnostics_.report(Fault::padded_word, transfer.end,
                        "words of {} clocks are padded to whole bytes; the last {} count", count,
                        length);
  } else {
    remark_ = "long word: ";
    diagnostics_.report(Fault::long_word, transfer.end,
                        "a long word: {} clocks, where the register has {}; the last ones count{}",
                        count, length,
                        count % length == 0 ? ". If chips are cascaded, name each in --chip" : "");
  }
}

}  // namespace vfdproto
