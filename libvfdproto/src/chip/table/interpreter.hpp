// Runs one chip's commands. The traps: how RAM is written is a setting that outlives its transfer;
// and a new display mode turns the display off, while the same one again does nothing.
#pragma once

#include "chip/engine.hpp"
#include "chip/table/meaning.hpp"

namespace vfdproto {

class CommandInterpreter {
 public:
  CommandInterpreter(ChipState& state, bool from_reset, Diagnostics& diagnostics);

  /// True if it changed the state.
  bool run(const TransferContents::Packet& packet, ByteSpan bytes, const Meaning& say);
  /// `bytes` were the start of a command that ran into a gap. True if that lost anything.
  bool forget_cut_command(ByteSpan bytes);
  void update_cells();

  [[nodiscard]] CommandEvidence evidence(Access access, ByteSpan bytes) const;
  [[nodiscard]] const ChipState& state() const { return state_; }
  [[nodiscard]] const SettingValues& values() const { return values_; }

 private:
  // Each returns true if it changed more than the settings.
  bool run_command(ByteSpan bytes, const Meaning& say);
  bool write_from(std::size_t address, ByteSpan data, const Meaning& say);
  bool use_port(const CommandRow& row, ByteSpan data, const Meaning& say);
  bool read_keys(ByteSpan reply, const Meaning& say);

  void assign(const CommandRow& row, const Meaning& say);
  void set_mode(unsigned code, const Meaning& say);
  void warn_of(Setting setting);
  void check_write_settings(std::size_t count);
  void report_undefined(const CommandRow* row, const Meaning& say);
  void refuse_extra(ByteSpan data, std::size_t expected, const Meaning& say);
  [[nodiscard]] bool is_set(Setting setting) const { return values_[setting].value_or(0) != 0; }
  [[nodiscard]] bool has_written_ram() const;
  [[nodiscard]] int decode_mask() const;

  ChipState& state_;
  const Chip& chip_;
  const CommandTable& table_;
  bool from_reset_;
  Diagnostics& diagnostics_;
  SettingValues values_;
  Bytes key_bytes_;
  std::uint32_t write_setting_ = 0;  ///< The command that last said whether RAM is written.
  std::uint32_t command_ = 0;        ///< The one in hand.
  Time now_{0};
};

}  // namespace vfdproto
