// Bytes, low bit first. The first of a transfer is a command: mode, data setting, display control
// or address; RAM data or a reply follows in the same transfer. The traps: the data setting is a
// mode that outlives its transfer; a new display mode turns the display off, while the same one
// again does nothing; and an unfinished byte is dropped, while those before it stand.
#pragma once

#include "chip/ram_state.hpp"

namespace vfdproto {

class CommandBytesEngine final : public Engine {
 public:
  CommandBytesEngine(ChipState& state, LinkReader& reader, EngineOptions options,
                     Diagnostics& diagnostics);

  bool apply(const WireTransfer& transfer, Transfer* listing) override;
  void update_cells() override;
  // This is in command_bytes_plan.cpp.
  [[nodiscard]] std::vector<Word> plan(const Chain& chain, PlanOptions options) const override;

 private:
  bool run(std::uint8_t command, const Meaning& say);
  void set_mode(std::uint8_t command, const Meaning& say);
  bool set_data(std::uint8_t command, const Meaning& say);
  bool write_ram(std::size_t address, const Meaning& say);
  bool read_keys(const Meaning& say);
  bool use_port(Operation operation, const Meaning& say);
  void refuse_bytes_after(std::size_t expected, const Meaning& say);
  void check_framing(const WireTransfer& transfer, const Meaning& say);
  bool forget_cut_write();

  void plan_ram(const ChipState& wanted, bool minimal, std::vector<Bytes>& commands) const;
  [[nodiscard]] std::uint8_t data_setting(const ChipState& wanted, Operation operation) const;

  ChipState& state_;
  const Chip& chip_;
  const CommandSpec& spec_;
  LinkReader& reader_;
  WordRules words_;
  TransferContents contents_;
  bool from_reset_;
  Diagnostics& diagnostics_;
  std::optional<std::uint8_t> data_setting_;
  Bytes key_bytes_;
  Bytes bytes_;  ///< The transfer in hand.
  Bytes replies_;
  Time now_{0};
};

}  // namespace vfdproto
