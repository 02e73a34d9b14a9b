// Runs one chip's commands. The traps: how RAM is written is a setting that outlives its transfer;
// and a new display mode turns the display off, while the same one again does nothing.
#pragma once

#include "chip/engine.hpp"
#include "chip/table/bit_order_watch.hpp"
#include "chip/table/meaning.hpp"

namespace vfdproto {

class CommandInterpreter {
 public:
  CommandInterpreter(ChipState& state, bool from_reset, Diagnostics& diagnostics);

  /// True if it changed the state.
  bool run(const TransferContents::Packet& packet, ByteSpan bytes, const Meaning& say);
  /// `bytes` were the start of a command that ran into a gap. True if that lost anything.
  bool forget_cut_command(ByteSpan bytes);
  /// As its reset pin does. True if it changed the state.
  bool reset();
  void update_cells();
  void finish() { bit_order_.finish(); }

  [[nodiscard]] CommandEvidence evidence(Access access, ByteSpan bytes) const;
  /// How long the chip needs after the packet last run.
  [[nodiscard]] Time busy_time() const { return busy_; }
  [[nodiscard]] const ChipState& state() const { return state_; }
  [[nodiscard]] const SettingValues& values() const { return values_; }

 private:
  // Each returns true if it changed more than the settings.
  bool run_stream(ByteSpan bytes, const Meaning& say);
  bool run_command(ByteSpan bytes, const Meaning& say);
  bool write_register(const CommandRow& row, ByteSpan data, const Meaning& say);
  bool write_interleaved(std::size_t line, ByteSpan data, const Meaning& say);
  bool write_mark(std::uint8_t marks, const Meaning& say);
  bool act(const CommandRow& row, ByteSpan data, const Meaning& say);
  bool write(ByteSpan data, const Meaning& say);
  bool read(ByteSpan reply, const Meaning& say);
  bool write_ram(std::size_t address, ByteSpan data, const Meaning& say);
  bool write_character(std::optional<std::uint8_t> code, const Meaning& say);
  bool write_glyph_byte(std::optional<std::uint8_t> dots, const Meaning& say);
  bool write_unplaced(ByteSpan data, const Meaning& say);
  bool clear_characters();
  bool switch_lamp(std::uint8_t byte, const Meaning& say);
  bool use_port(const CommandRow& row, ByteSpan data, const Meaning& say);
  bool read_keys(std::size_t first, ByteSpan reply, const Meaning& say);

  void set_address(Memory memory, std::size_t address, const Meaning& say);
  void clear_if_power_on_does();
  void step_address(int by);
  void shift(int by);
  void set_line_mode(unsigned mode);
  void check_not_busy(const TransferContents::Packet& packet, ByteSpan bytes);
  [[nodiscard]] Settings settings() const;
  [[nodiscard]] std::span<std::optional<std::uint8_t>> matrix_ram() const {
    return std::span(state_.ram).subspan(chip_.characters.size);
  }
  /// The settings that hide part of the RAM, and are no field of a frame.
  [[nodiscard]] std::array<unsigned, 3> masks() const {
    return {values_[Setting::grid_pairs].value_or(0), values_[Setting::unused_segments].value_or(0),
            values_[Setting::shown_bank].value_or(0)};
  }
  /// The first grid of the bank that `choice` names. Only one or two grids leave room for a second.
  [[nodiscard]] std::size_t bank(Setting choice) const {
    return is_set(choice) && chip_.matrix.interleaved && state_.settings.grids.value_or(4) <= 2 ? 2
                                                                                                : 0;
  }
  [[nodiscard]] bool is_shown(std::size_t grid) const;
  [[nodiscard]] const LineLayout& layout() const;
  [[nodiscard]] int direction() const { return values_[Setting::increment] == 0U ? -1 : 1; }

  void assign(const CommandRow& row, const Meaning& say);
  void set_mode(unsigned code, const Meaning& say);
  void warn_of(Setting setting);
  void check_write_settings(std::size_t count);
  void report_undefined(const CommandRow* row, const Meaning& say);
  void refuse_extra(ByteSpan data, std::size_t expected, const Meaning& say);
  [[nodiscard]] bool is_set(Setting setting) const { return values_[setting].value_or(0) != 0; }
  [[nodiscard]] bool has_written_ram() const;
  [[nodiscard]] bool is_text(ByteSpan codes) const;
  [[nodiscard]] CommandEvidence stream_evidence(ByteSpan bytes) const;
  [[nodiscard]] int decode_mask() const;

  ChipState& state_;
  const Chip& chip_;
  const CommandTable& table_;
  bool from_reset_;
  Diagnostics& diagnostics_;
  BitOrderWatch bit_order_;
  SettingValues values_;
  Bytes key_bytes_;
  std::vector<Cell> interleaved_bits_;  ///< A write can leave a byte of such RAM known in part.
  struct Address {
    Memory memory;
    std::size_t offset;
  };
  std::optional<Address> address_;  ///< Where data goes that comes without a command.
  std::optional<Memory> selected_;
  std::optional<std::size_t> last_character_;  ///< The address that a mark joins.
  bool awaits_brightness_ = false;
  Bytes unfinished_;                  ///< The start of a command in a stream.
  std::size_t glyph_bytes_left_ = 0;  ///< In a stream.
  std::optional<Address> resumed_;    ///< Where characters go on after those.
  Time busy_{0};
  Time busy_since_{0};
  std::uint32_t write_setting_ = 0;  ///< The command that last said whether RAM is written.
  std::uint32_t command_ = 0;        ///< The one in hand.
  Time now_{0};
};

}  // namespace vfdproto
