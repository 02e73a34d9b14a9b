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
  /// Clears, and takes a word of any length next.
  void reset();

  [[nodiscard]] const std::vector<Cell>& stages() const { return stages_; }
  /// The first stage of the chip at `place` in the chain.
  [[nodiscard]] std::size_t offset(std::size_t place) const { return offsets_[place]; }
  /// For a listing: "short word: ", or nothing if the word is whole.
  [[nodiscard]] std::string_view remark() const { return remark_; }

 private:
  void check_dout(const WireTransfer& transfer) const;
  void check_length(const WireTransfer& transfer);
  void check_first_latch(const WireTransfer& transfer) const;
  [[nodiscard]] bool walks() const;

  Diagnostics& diagnostics_;
  std::vector<Cell> stages_;
  std::vector<std::size_t> offsets_;
  std::size_t dout_stage_;
  std::size_t least_clocks_;
  std::size_t passed_through_ = 0;  ///< Clocks of this word that met an open latch.
  bool single_clocks_;
  bool may_walk_;
  bool stepped_ = false;  ///< The last word was one step of a walk.
  bool from_reset_;
  bool untouched_ = true;  ///< No clock, latch or reset has come yet.
  std::string_view remark_;
};

}  // namespace vfdproto
