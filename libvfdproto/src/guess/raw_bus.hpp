// The transfers of a clocked bus whose chip is not known.
#pragma once

#include <functional>

#include "capture/edge.hpp"

namespace vfdproto {

struct RawBus {
  std::size_t clock = 0;
  std::size_t data = 0;
  std::optional<std::size_t> select;
  bool samples_on_rise = true;
  bool selects_when_high = false;
  bool has_starts_and_stops = false;  ///< Then each byte has a ninth clock.
  bool low_bit_first = false;
  std::size_t leading_bits = 0;  ///< Those ahead of the first whole byte.
  Time pause{0};                 ///< With no other framing, this ends a transfer.
};

/// The likeliest, with the bit order that reads best. Empty if no channel clocks another.
std::optional<RawBus> find_raw_bus(std::span<const Edge> edges, std::size_t channels);

/// "clock A on rising edges, data B, ...".
std::string describe(const RawBus& bus, const CaptureInfo& info);

class RawBusReader {
 public:
  /// A transfer has its `bits`, and as its `meaning` their bytes and ASCII.
  RawBusReader(RawBus bus, std::function<void(const Transfer&)> on_transfer)
      : bus_(bus), on_transfer_(std::move(on_transfer)) {}

  void push(std::span<const Edge> edges);
  void finish() { end_transfer(last_clock_); }

 private:
  void take(const Edge& edge);
  void end_transfer(Time time);

  RawBus bus_;
  std::function<void(const Transfer&)> on_transfer_;
  std::optional<Levels> levels_;
  std::string bits_;
  Time last_clock_{0};
};

/// The whole bytes among a transfer's `bits`.
Bytes bytes_in(const RawBus& bus, std::string_view bits);

}  // namespace vfdproto
