// The commands of a chip with RAM, a row for each line of its datasheet's table. Decoding,
// encoding, the words of --show bus and the evidence of identify all come from these rows.
#pragma once

#include "bus/bit_pattern.hpp"
#include "chip/chip_state.hpp"

namespace vfdproto {

enum class Action {
  set,
  set_address,
  write,
  read,
  clear,
  shift,
  step_address,
  nothing,
  undefined,
  select,
  mark
};
enum class Memory { ram, keys, leds, switches, characters, glyphs, status, selected };

/// As a chip file spells them, in the enums' order.
const Names& action_names();
const Names& memory_names();

constexpr bool is_port(Memory memory) {
  return memory == Memory::keys || memory == Memory::leds || memory == Memory::switches;
}
/// `memory` is a port.
constexpr Port port_of(Memory memory) {
  return memory == Memory::keys ? Port::keys
                                : (memory == Memory::leds ? Port::leds : Port::switches);
}

/// What a row can set. vfdtool-chip(5) says what each does.
enum class Setting {
  on,
  brightness,
  mode,
  last_grid,
  decode_mask,
  show_all,
  writing,
  fixed_address,
  test,
  running,
  cursor,
  blink,
  line_mode,
  shift,
  increment,
  shift_on_write,
  grid_pairs,
  unused_segments,
  device,
  write_bank,
  shown_bank,
};
inline constexpr auto all_settings =
    all_values_of<Setting, static_cast<std::size_t>(Setting::shown_bank) + 1>();

template <class T>
using BySetting = EnumArray<Setting, all_settings.size(), T>;
using SettingValues = BySetting<std::optional<unsigned>>;

struct SettingKind {
  std::string_view key;
  unsigned most = 1;
  std::string_view when_clear, when_set;  ///< A flag in words.
  std::optional<unsigned> usual;          ///< What the encoder sends if a frame has no say.
  bool steers_writes = false;             ///< It matters only to RAM that is written later.
};

inline constexpr BySetting<SettingKind> setting_kinds{{{
    {"on", 1, "display off", "display on"},
    {"brightness", 255},
    {"mode", 255},
    {"last_grid", 63},
    {"decode_mask", 255},
    {"show_all", 1, "display test off", "display test on"},
    {"writing", 1, "", "write", 1, true},
    {"fixed_address", 1, "incrementing address", "fixed address", 0, true},
    {"test", 1},
    {"running", 1, "standby", "oscillator on", 1},
    {"cursor", 1, "no cursor", "cursor"},
    {"blink", 255},
    {"line_mode", 15},
    {"shift", 0},
    {"increment", 1, "address counts down", "address counts up", 1, true},
    {"shift_on_write", 1, "", "display shifts at each write", 0, true},
    {"grid_pairs", 3},
    {"unused_segments", 3, "", "", 0},
    {"device", 7, "", "", 0, true},
    {"write_bank", 1, "write bank 0", "write bank 1", 0, true},
    {"shown_bank", 1, "show bank 0", "show bank 1", 0},
}}};

struct CommandRow {
  struct Assignment {
    Setting setting;
    char field = 0;  ///< Zero for a constant.
    unsigned constant = 0;
    bool inverted = false;  ///< It is 1 when the field is all zeros.
    bool in_data = false;   ///< A data byte after the command gives the value, up to `constant`.
  };

  BitPattern bits;
  Action action = Action::set;
  Memory memory = Memory::ram;
  unsigned first_address = 0;         ///< The value of the field 'a' that stands for address 0.
  int by = 0;                         ///< For a shift or a step.
  Time busy{0};                       ///< How long the chip then takes nothing else.
  std::optional<std::uint8_t> value;  ///< What a write or a mark stores, if no byte follows.
  std::uint32_t usual_bits = 0;       ///< The encoder sets these too.
  std::vector<Assignment> sets;
  std::string name;
  Names says;  ///< In place of the usual words: one text, or one for each value of its first field.

  [[nodiscard]] unsigned value_of(const Assignment& assignment, std::uint32_t command) const {
    if (assignment.field == 0) return assignment.constant;
    const unsigned field = bits.get(command, assignment.field);
    return assignment.inverted ? unsigned{field == 0} : field;
  }
  [[nodiscard]] unsigned most_of(const Assignment& assignment) const {
    return value_of(assignment, assignment.inverted ? 0 : ~0U);
  }
  /// It counts round, so a `first_address` of all ones makes 0 the second.
  [[nodiscard]] std::size_t address_in(std::uint32_t command) const {
    return (bits.get(command, 'a') - first_address) & (bits.value_count('a') - 1);
  }
  [[nodiscard]] bool assigns(Setting setting) const;
  [[nodiscard]] bool uses_memory() const {
    return action == Action::set_address || action == Action::write || action == Action::read ||
           action == Action::clear || action == Action::select;
  }
};

struct DisplayMode {
  std::vector<unsigned> codes;
  int grids = 0;
  std::size_t last_segment = 0;  ///< Those above it lend their pins to grids.
  bool documented = true;
};

struct KeyLayout {
  std::vector<unsigned>
      places;  ///< Each key's bit in the reply; or its code, if `no_key_code` is set.
  std::size_t bytes = 0;
  std::optional<std::uint8_t> no_key_code;
  std::uint8_t pressed_bits = 0;  ///< If any, a code without them is of a key that was let go.
};

struct CommandTable {
  std::vector<CommandRow> rows;  ///< In the order that the encoder sends them.
  SettingValues power_on;
  SettingValues presumed;  ///< Until a capture that starts later shows them.
  bool mode_turns_off = true;
  bool reset_keeps_contents = false;  ///< The RAM, the glyphs and the mode.
  unsigned own_device = 0;            ///< It stores data only while the setting `device` is this.
  bool is_stream = false;  ///< Each byte is classed by its value, wherever in a transfer it comes.
  std::vector<double> duties;  ///< For each brightness step.
  std::vector<DisplayMode> modes;
  KeyLayout keys;
  std::optional<std::uint8_t> power_on_leds;
  Bytes font;  ///< Segments for each low nibble of a decoded digit.
  std::optional<int> presumed_decode_mask;
  Time busy{0};  ///< After a byte of data, and a command with no time of its own.

  /// Call once the rows are in.
  void index(std::size_t ram_size);

  /// The first row that fits; null if none does.
  [[nodiscard]] const CommandRow* row_for(std::uint8_t first_byte) const {
    return row_numbers_[first_byte] < rows.size() ? &rows[row_numbers_[first_byte]] : nullptr;
  }
  /// The first row that sets it, or does it; null if none does.
  [[nodiscard]] const CommandRow* row_setting(Setting setting) const;
  [[nodiscard]] const CommandRow* row_doing(Action action) const;
  /// The highest value that a row can give it.
  [[nodiscard]] unsigned most(Setting setting) const;
  /// The bits of the first byte that no row looks at.
  [[nodiscard]] std::uint8_t always_ignored() const { return always_ignored_; }
  [[nodiscard]] bool has(Setting setting) const { return assigned_[setting]; }
  [[nodiscard]] std::size_t brightest_step() const;
  /// True if step 0 is its only way to turn the display off.
  [[nodiscard]] bool is_dark_by_dimming() const {
    return !has(Setting::on) && !has(Setting::grid_pairs) && !duties.empty() && duties.front() == 0;
  }
  [[nodiscard]] bool shifts() const { return shifts_; }
  [[nodiscard]] const DisplayMode* mode_with_grids(int grids) const;
  [[nodiscard]] const DisplayMode* mode_with_code(std::optional<unsigned> code) const;

 private:
  std::array<std::uint16_t, 256> row_numbers_{};
  BySetting<bool> assigned_;
  bool shifts_ = false;
  std::uint8_t always_ignored_ = 0xFF;
};

}  // namespace vfdproto
