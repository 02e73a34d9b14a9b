// A shift register and a latch: bits go in on rising clocks, and the latch passes them to the
// outputs. The traps: the last clocks count, however many came; most registers keep their bits
// after a load, so a short word slides the old ones along; some are cleared by it instead.
#pragma once

#include "chip/shift/shift_chain.hpp"

namespace vfdproto {

class ShiftRegisterEngine final : public Engine {
 public:
  ShiftRegisterEngine(Chain chain, EngineOptions options, Diagnostics& diagnostics);

  bool apply(const WireTransfer& transfer, Transfer* listing) override;
  [[nodiscard]] std::vector<Word> plan(const Chain& wanted, PlanOptions options) const override;

  bool reset() override {
    register_.reset();
    return false;
  }

 private:
  bool latch();
  [[nodiscard]] std::string meaning() const;

  Chain chain_;
  bool start_bit_;
  ShiftChain register_;
};

}  // namespace vfdproto
