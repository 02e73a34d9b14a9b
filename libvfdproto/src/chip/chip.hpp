// A chip as its file describes it, with its options applied. vfdtool-chip(5) gives the format.
#pragma once

#include "bus/link.hpp"
#include "chip/character_memory.hpp"
#include "chip/chip_state.hpp"

namespace vfdproto {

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
  NameSet gated;  ///< Among the chip's outputs.
  std::optional<AnalogDimming> analog;
};

/// A display RAM that the chip scans by itself. Bit n of a grid's bytes is segment n.
struct MatrixSpec {
  Names grids;
  Names segments;
  std::size_t bytes_per_grid = 1;
  Names bits;            ///< If any, each lamp has one name, in RAM order from the top bit.
  Names usual_segments;  ///< a to g and dp, as most modules wire them.
  bool usual_order_reversed = false;
  /// An address is a segment line, and bits go to each of its scanned grids in turn. In RAM the
  /// first line is the top bit.
  bool interleaved = false;
  bool counts_grids = false;  ///< It is no mere icon RAM or LCD plane, so frames have `grids`.
  bool wraps = false;         ///< A write goes on from the last address to the first.

  [[nodiscard]] std::size_t ram_size() const { return grids.size() * bytes_per_grid; }
  [[nodiscard]] std::size_t cell_count() const { return ram_size() * 8; }
  [[nodiscard]] std::size_t cell(std::size_t grid, std::size_t segment) const {
    return grid * bytes_per_grid * 8 + (interleaved ? segment ^ 7 : segment);
  }
};

/// An output by its kind, and its place among those of that kind.
struct ChipOutput {
  enum class Kind { latched, led, bit, grid, segment };

  Kind kind;
  std::size_t index;
};

/// What kind of lamps a display has.
enum class Lights { vfd, led, lcd };

/// From the "lights" of a chip or a panel, if it has that key.
std::optional<Lights> read_lights(const Json& owner);

/// How transfers act on a chip. Only the engines look inside.
struct ChipLogic;

/// What a chip has. A part that it lacks is empty.
class Chip {
 public:
  /// Checks and converts a complete description.
  explicit Chip(const Json& file);

  std::string name;
  Json description;  ///< The file, with what it extends and its options merged in.
  LinkPtr link;
  Timing timing;
  ByRole<Names> pin_names;       ///< The first is the one that the encoder writes.
  std::optional<Lights> lights;  ///< Empty for a chip that is not made for one kind.
  bool cascades = false;
  bool is_uncommon = false;  ///< A guess prefers any other chip that fits as well.

  Names outputs;   ///< Those that hold a level until the next word.
  Names unbonded;  ///< Outputs that exist in the logic but have no pin.
  std::optional<BlankSpec> blank;
  MatrixSpec matrix;
  CharacterMemory characters;
  ByPort<Names> ports;

  [[nodiscard]] bool has_pin(Role role) const { return !pin_names[role].empty(); }
  /// Replies can be probed apart from the data, even on a chip that has one pin for both.
  [[nodiscard]] bool can_probe(Role role) const;
  /// True if commands turn it on and set it up; the host then has no scanning to do for it.
  [[nodiscard]] bool has_settings() const;

  /// The latched outputs, then each RAM bit or the character memory's, then each LED.
  [[nodiscard]] std::size_t cell_count() const {
    return first_led_cell() + ports[Port::leds].size();
  }
  [[nodiscard]] std::size_t first_led_cell() const {
    return outputs.size() + matrix.cell_count() + characters.cell_count();
  }
  [[nodiscard]] std::size_t first_character_cell() const {
    return outputs.size() + matrix.cell_count();
  }
  /// The bytes of a frame's `ram`: the characters, then the matrix.
  [[nodiscard]] std::size_t ram_size() const { return matrix.ram_size() + characters.size; }
  /// The RAM that gives `cells` under `settings`.
  [[nodiscard]] Bytes ram_showing(std::span<const Cell> cells, const Settings& settings) const;
  /// The outputs that a board may name, and what one of those is.
  [[nodiscard]] Names output_names() const;
  [[nodiscard]] ChipOutput find_output(const std::string& output) const;

  [[nodiscard]] WordRules word_rules() const;
  [[nodiscard]] WordShape word_shape() const;
  [[nodiscard]] bool is_cleared_by_load() const;
  /// Of a latched output, from the first bit of a whole word.
  [[nodiscard]] std::size_t place_in_word(std::size_t output) const;
  /// True if the same words light the same outputs on both.
  [[nodiscard]] bool has_outputs_of(const Chip& other) const;
  /// For a chip that takes a register's address in each word: true if `first_byte` names one.
  [[nodiscard]] bool has_register(std::uint8_t first_byte) const;
  [[nodiscard]] bool is_no_operation(std::uint8_t first_byte) const;

  [[nodiscard]] const ChipLogic& logic() const { return *logic_; }

 private:
  std::shared_ptr<const ChipLogic> logic_;
};

}  // namespace vfdproto
