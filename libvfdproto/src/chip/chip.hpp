// A chip as its file describes it, with its options applied. vfdtool-chip(5) gives the format.
#pragma once

#include <map>
#include <memory>

#include "bus/link.hpp"
#include "io/json.hpp"

namespace vfdproto {

struct ShiftRegisterSpec {
  std::size_t length = 0;
  Names outputs;
  std::vector<std::size_t> positions;  ///< For each output; 0 is a full word's first bit.
  bool clears_on_load = false;
  bool clear_at_power_on = false;
  bool single_clocks = false;  ///< One-clock words are the documented way to walk a bit.

  /// The stages ahead of the first output, which drive nothing.
  [[nodiscard]] std::size_t spare_stages() const {
    return outputs.empty() ? 0 : length - outputs.size();
  }
};

struct AnalogDimming {
  bool active = false;  ///< The blanking pin puts out the chip's own PWM.
  int period_counts = 1;
  Frequency rate;
  std::vector<int> counts;          ///< Lit counts at step 1, 2, ...
  std::vector<Voltage> thresholds;  ///< The top of each step but the last.
  Voltage offset;
  double tolerance = 0;

  [[nodiscard]] double duty_of(int step) const;
  [[nodiscard]] int nearest_step(double duty) const;
};

struct BlankSpec {
  bool dark_when_high = true;
  Names outputs;  ///< Those it gates; empty for all.
  std::optional<AnalogDimming> analog;
};

/// A display RAM that the chip scans by itself. Bit n of a grid's bytes is segment n.
struct MatrixSpec {
  Names grids;
  Names segments;
  std::size_t bytes_per_grid = 1;
  std::vector<double> duties;  ///< For each brightness step.
  Names usual_segments;        ///< a to g and dp, as most modules wire them.
  bool usual_order_reversed = false;

  [[nodiscard]] std::size_t ram_size() const { return grids.size() * bytes_per_grid; }
  [[nodiscard]] std::size_t cell(std::size_t grid, std::size_t segment) const {
    return grid * bytes_per_grid * 8 + segment;
  }
};

/// A command byte as a datasheet draws it, such as "10xxdppp": fixed bits, ignored ones, fields.
class BitPattern {
 public:
  BitPattern() = default;
  explicit BitPattern(std::string_view text);

  [[nodiscard]] bool matches(std::uint8_t byte) const {
    return (byte & (mask('0') | mask('1'))) == mask('1');
  }
  [[nodiscard]] std::uint8_t mask(char field) const {
    return masks_[static_cast<std::size_t>(field) % masks_.size()];
  }
  [[nodiscard]] unsigned get(std::uint8_t byte, char field) const;
  /// The fixed bits, with `value` in `field`. Combine several with |.
  [[nodiscard]] std::uint8_t with(char field, unsigned value) const;
  [[nodiscard]] unsigned values(char field) const { return get(0xFF, field) + 1; }

 private:
  std::array<std::uint8_t, 128> masks_{};
};

enum class Operation { write_ram, write_leds, read_keys, read_switches };

struct CommandSpec {
  struct Mode {
    std::vector<unsigned> codes;
    int grids = 0;
    std::size_t last_segment = 0;  ///< Those above it lend their pins to grids.
    bool documented = true;
  };
  struct Key {
    std::string name;
    unsigned place;  ///< Its bit in the reply; or its code, if `no_key_code` is set.
  };

  std::optional<BitPattern> mode;
  BitPattern data, control, address;
  EnumArray<Operation, 4, std::optional<unsigned>> operations;
  std::vector<Mode> modes;  ///< One, with no codes, if the chip has no mode command.
  int power_on_grids = 0;
  std::vector<Key> keys;
  std::size_t key_bytes = 0;
  std::optional<std::uint8_t> no_key_code;
  Names leds;
  std::optional<std::uint8_t> power_on_leds;
  Names switches;

  [[nodiscard]] const Mode* mode_with_grids(int grids) const;
  [[nodiscard]] std::optional<Operation> operation_of(std::uint8_t command) const;
  [[nodiscard]] bool is_read(std::uint8_t command) const;
};

struct RegisterFileSpec {
  unsigned no_op = 0, first_digit = 0, decode_mode = 0, intensity = 0, scan_limit = 0, shutdown = 0,
           test = 0;
  Bytes font;  ///< Segments for each low nibble of a decoded digit.
  std::optional<int> presumed_decode_mask;
};

struct Chip {
  enum class Engine { shift_register, command_bytes, register_file };

  std::string name;
  Engine engine = Engine::shift_register;
  LinkPtr link;
  Timing timing;
  ByRole<Names> pin_names;  ///< The first is the one that the encoder writes.
  Names unbonded;           ///< Outputs that exist in the logic but have no pin.
  bool cascades = false;
  std::optional<BlankSpec> blank;
  ShiftRegisterSpec shift;  ///< Only its length is set for a register file.
  MatrixSpec matrix;
  CommandSpec commands;
  RegisterFileSpec registers;
  Json description;  ///< The file, with what it extends and its options merged in.

  [[nodiscard]] bool has_ram() const { return engine != Engine::shift_register; }
  [[nodiscard]] bool has_pin(Role role) const { return !pin_names[role].empty(); }
  /// A shift register's outputs; or each RAM bit, then each LED.
  [[nodiscard]] std::size_t cell_count() const;
  [[nodiscard]] WordRules word_rules() const;
  /// The outputs that a board may name.
  [[nodiscard]] Names output_names() const;
};

/// Checks and converts a complete description.
Chip parse_chip(const Json& description);

}  // namespace vfdproto
