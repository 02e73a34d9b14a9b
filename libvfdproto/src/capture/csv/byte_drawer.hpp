// An analyzer's exports hold bytes and no edges, so each byte is drawn back onto CLK, DIO and STB,
// low bit first. Which bit really went first is not recorded: the decoder settles that.
#pragma once

#include "capture/change_reader.hpp"

namespace vfdproto {

/// Hex, binary, or a character with escapes, as the app's display radix has it.
std::optional<std::uint64_t> parse_table_byte(std::string_view cell);

class ByteDrawer : public ChangeReader {
 protected:
  explicit ByteDrawer(std::string file)
      : ChangeReader({.file = std::move(file), .from_byte_table = true}) {}

  void add_channels(bool with_reply);
  void draw_strobe(Time time, bool selects);
  /// Takes 16 steps.
  void draw_byte(Time start, Time step, std::uint64_t sent, std::uint64_t answer);

 private:
  void draw(Time time, ChannelMask high);
};

}  // namespace vfdproto
