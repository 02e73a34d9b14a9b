// An engine is the logic of one family of chips, run in both directions for the chips of one bus.
#pragma once

#include <memory>
#include <span>

#include "base/diagnostics.hpp"
#include "chip/chip.hpp"

namespace vfdproto {

/// One output of a shift register, or one bit of a display RAM as the panel receives it.
enum class Cell : std::uint8_t {
  low = 0,
  high = data_high,
  unseen = data_unknown,
  undriven,  ///< Outside the chip's scan: active for no lamp, whatever its polarity.
};

struct ChipState {
  const Chip* chip = nullptr;
  std::string prefix;  ///< "u2." on a board of several chips.
  std::span<Cell> cells;
  Bytes ram;
  Settings settings;
  Field<Names> keys, leds, switches;

  /// "u2", or "the chip" if it is alone.
  [[nodiscard]] std::string called() const {
    return prefix.empty() ? "the chip" : prefix.substr(0, prefix.size() - 1);
  }
};

/// The chips of one bus, nearest the controller first.
using Chain = std::vector<ChipState*>;

struct EngineOptions {
  bool from_reset = false;
  std::size_t dout_chip = 0;  ///< The place in the chain of the chip whose DOUT was captured.
};

struct PlanOptions {
  bool minimal = false;  ///< Leave out what the chips hold already.
  bool walk = false;     ///< Walk a bit where that is legal.
};

class Engine {
 public:
  virtual ~Engine() = default;

  /// Applies a transfer, and returns true if it changed the state. If `listing` is not null and
  /// the transfer is worth listing, fills in its bytes or bits and its meaning.
  virtual bool apply(const WireTransfer& transfer, Transfer* listing) = 0;
  /// Brings the cells up to date with the RAM.
  virtual void update_cells() {}

  /// The words that take the chips from their present state to `wanted`. An unknown field of
  /// `wanted` is left unsent.
  [[nodiscard]] virtual std::vector<Word> plan(const Chain& wanted, PlanOptions options) const = 0;
};

/// `reader` unpacks the transfers of a link that carries bytes.
std::unique_ptr<Engine> make_engine(const Chain& chain, LinkReader& reader, EngineOptions options,
                                    Diagnostics& diagnostics);

/// A shift register's bits as bytes for an MSB-first SPI port, with zeros ahead to fill the first.
Bytes spi_bytes(std::span<const ClockSample> clocks);

}  // namespace vfdproto
