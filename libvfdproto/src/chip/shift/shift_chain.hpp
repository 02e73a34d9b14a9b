#pragma once

#include "chip/chip_logic.hpp"
#include "chip/engine.hpp"

namespace vfdproto {

/// The shift stages of a cascade, in wire order: the farthest chip's first bit is stage 0.
/// It also reports what is wrong with a word's length, and checks DOUT.
class ShiftChain {
 public:
  ShiftChain(const Chain& chain, EngineOptions options, Diagnostics& diagnostics);

  /// Shifts the clocks in. True if the transfer also latches.
  bool shift(const WireTransfer& transfer);
  void clear();

  [[nodiscard]] const std::vector<Cell>& stages() const { return stages_; }
  /// The first stage of the chip at `place` in the chain.
  [[nodiscard]] std::size_t offset(std::size_t place) const { return offsets_[place]; }
  /// For a listing: "short word: ", or nothing if the word is whole.
  [[nodiscard]] std::string_view remark() const { return remark_; }

 private:
  void check_dout(const WireTransfer& transfer) const;
  void check_length(const WireTransfer& transfer);

  Diagnostics& diagnostics_;
  std::vector<Cell> stages_;
  std::vector<std::size_t> offsets_;
  std::size_t dout_stage_;
  std::size_t least_clocks_;
  std::size_t passed_through_ = 0;  ///< Clocks of this word that met an open latch.
  bool single_clocks_;
  std::string_view remark_;
};

}  // namespace vfdproto
