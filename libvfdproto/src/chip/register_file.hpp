// Sixteen-bit words, high bit first: four ignored bits, a register, a value. The traps: the chip
// is a plain shift register until LOAD rises, so a short or long word still writes whatever the
// last 16 bits spell; and in a cascade every chip acts on every LOAD.
#pragma once

#include "chip/shift_chain.hpp"

namespace vfdproto {

class RegisterFileEngine final : public Engine {
 public:
  RegisterFileEngine(Chain chain, EngineOptions options, Diagnostics& diagnostics);

  bool apply(const WireTransfer& transfer, Transfer* listing) override;
  void update_cells() override;
  [[nodiscard]] std::vector<Word> plan(const Chain& wanted, PlanOptions options) const override;

 private:
  /// Adds to `meaning` if it is not null.
  bool write(ChipState& state, unsigned address, std::uint8_t value, Time time,
             std::string* meaning);
  [[nodiscard]] int decode_mask(const ChipState& state) const;

  Chain chain_;
  bool from_reset_;
  Diagnostics& diagnostics_;
  ShiftChain register_;
};

}  // namespace vfdproto
