// An engine is the logic of one family of chips, run in both directions for the chips of one bus.
#pragma once

#include <memory>

#include "bus/link.hpp"
#include "chip/chip_state.hpp"

namespace vfdproto {

struct EngineOptions {
  bool from_reset = false;
  std::size_t dout_chip = 0;  ///< The place in the chain of the chip whose DOUT was captured.
};

struct PlanOptions {
  bool minimal = false;  ///< Leave out what the chips hold already.
  bool walk = false;     ///< Walk a bit where that is legal.
};

/// What one transfer says for or against its being meant for this chip.
struct CommandEvidence {
  bool counts = true;  ///< False for one that says nothing either way, such as another device's.
  std::string kind;    ///< In the plural: "RAM writes". Empty for one that proves nothing.
  bool carries_data = false;
  double plausibility = 0;  ///< 1 if it is just as a datasheet would have it.
};

class Engine {
 public:
  virtual ~Engine() = default;

  /// Applies a transfer, and returns true if it changed the state. If `listing` is not null and
  /// the transfer is worth listing, fills in its bytes or bits and its meaning.
  virtual bool apply(const WireTransfer& transfer, Transfer* listing) = 0;
  /// Of the transfer last applied.
  [[nodiscard]] virtual CommandEvidence evidence() const { return {}; }
  /// How long the host must wait after the transfer last applied.
  [[nodiscard]] virtual Time busy_time() const { return Time(0); }
  /// The reset pin has gone low. True if that changed the state.
  virtual bool reset() { return false; }
  /// The capture has ended.
  virtual void finish() {}
  /// Brings the cells up to date with the RAM.
  virtual void update_cells() {}

  /// The words that take the chips from their present state to `wanted`. An unknown field of
  /// `wanted` is left unsent.
  [[nodiscard]] virtual std::vector<Word> plan(const Chain& wanted, PlanOptions options) const = 0;
};

/// `reader` unpacks the transfers of a link that carries bytes.
std::unique_ptr<Engine> make_engine(const Chain& chain, LinkReader& reader, EngineOptions options,
                                    Diagnostics& diagnostics);

}  // namespace vfdproto
