// What crosses a bus, as a link hands it to a chip and back.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "vfdproto/frame.hpp"

namespace vfdproto {

/// What the data lines held at one clock, as flags.
using ClockSample = std::uint8_t;
inline constexpr ClockSample data_high = 1, data_unknown = 2, dout_high = 4, dout_unknown = 8;

/// A transfer as the bus saw it, before any chip gives it meaning.
struct WireTransfer {
  enum class Ending : std::uint8_t {
    framed,       ///< By the edge that makes its data take effect.
    transparent,  ///< By a clock that passed straight through an open latch.
    tied,         ///< By a clock that is wired to the latch too.
    overflow,     ///< By the length limit.
    gap,          ///< By missing data.
    capture_end,
  };

  Time start{0};
  Time end{0};
  std::span<const ClockSample> clocks;
  Ending ending = Ending::framed;
  bool start_seen = true;  ///< False if clocks may have come before the first one here.

  [[nodiscard]] bool passes_through() const {
    return ending == Ending::transparent || ending == Ending::tied;
  }
};

/// A transfer for the encoder to send.
struct Word {
  std::vector<ClockSample> clocks;
  std::size_t reply_from = SIZE_MAX;  ///< The first clock at which the chip drives.
  Time pause{0};                      ///< The least wait after it, beyond the link's own.
  bool is_idle = false;               ///< Clocks that are no word to the chip.
};

/// What a chip is to do with a run of bytes.
enum class Access : std::uint8_t {
  command,  ///< The first is a command, and the rest belong to it.
  data,     ///< Store them at the present address.
  status,   ///< The chip sent them, about itself.
  reply,    ///< The chip sent them, from the present address.
  lamp,     ///< The link itself switched a lamp: 0 lights it.
};

/// A command and the bytes that go with it, for a link to frame.
struct Request {
  Bytes command;
  Access access = Access::data;  ///< Of `bytes`.
  Bytes bytes = {};

  [[nodiscard]] Bytes joined() const;
};

using ByteSpan = std::span<const std::optional<std::uint8_t>>;

/// A transfer of whole bytes, with the link's own framing taken off.
struct TransferContents {
  struct Packet {
    Access access;
    std::size_t size;
    Time start;
    Time end;
  };

  Bytes listed;  ///< As `--show bus` gives them.
  std::vector<Packet> packets;
  Bytes payload;  ///< Those of each packet in turn.
  std::size_t spare_bits = 0;
  std::optional<std::size_t> unacknowledged;  ///< The first such among `listed`.
  bool for_other_device = false;
  bool lists_bits = false;  ///< It is sound, but no whole number of bytes.
  std::string remark;       ///< What the link itself made of it, in words.

  void clear();
  void add(Access access, ByteSpan bytes, const WireTransfer& transfer);
  /// Calls `visit(packet, bytes)`.
  template <class Visit>
  void for_each_packet(Visit visit) const {
    ByteSpan rest = payload;
    for (const Packet& packet : packets) {
      visit(packet, rest.first(packet.size));
      rest = rest.subspan(packet.size);
    }
  }
};

constexpr std::uint8_t reversed_bits(std::uint8_t byte) {
  unsigned result = 0;
  for (int bit = 0; bit < 8; ++bit) result = result << 1 | (byte >> bit & 1U);
  return static_cast<std::uint8_t>(result);
}

/// How a link spreads a byte over clocks.
struct ByteLayout {
  bool low_bit_first = false;
  bool acknowledged = false;  ///< A ninth clock follows each byte.

  [[nodiscard]] std::size_t clocks_per_byte() const { return acknowledged ? 9 : 8; }
  /// The whole bytes on the data line, or on DOUT.
  void unpack(std::span<const ClockSample> clocks, bool from_dout, Bytes& bytes) const;
  /// Fills in `listed` and `spare_bits`.
  void unpack(std::span<const ClockSample> clocks, TransferContents& contents) const;
  /// The first of `count` bytes that had no acknowledge.
  [[nodiscard]] std::optional<std::size_t> unacknowledged(std::span<const ClockSample> clocks,
                                                          std::size_t count) const;
  /// Bytes from `reply_from` on are the chip's. With `reply_on_dout`, data stays high under them.
  [[nodiscard]] Word pack(const Bytes& bytes, std::size_t reply_from = SIZE_MAX,
                          bool reply_on_dout = false) const;
};

/// A shift register's bits as bytes for an MSB-first SPI port, with zeros ahead to fill the first.
Bytes spi_bytes(std::span<const ClockSample> clocks);

/// "0110?1".
std::string format_bits(std::span<const ClockSample> clocks);

}  // namespace vfdproto
