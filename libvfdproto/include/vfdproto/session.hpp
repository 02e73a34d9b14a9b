#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "vfdproto/decode.hpp"

namespace vfdproto {

/// Decodes a bus as it happens, from pin changes or whole transfers. Times never fall.
///
/// A frame is reported once later data shows it to be complete, so call advance() or finish()
/// before asking for the last one. Every member throws Error on a mistake.
class Session {
 public:
  /// `channels` are matched to the board's pins as a capture's are. Each has no level until it is
  /// given one. With none, the channels are those that the encoder writes for the needed pins.
  explicit Session(const Board& board, const Names& channels = {}, DecodeHandlers handlers = {},
                   const DecodeOptions& options = {});
  Session(Session&& other) noexcept;
  Session& operator=(Session&& other) noexcept;
  ~Session();

  [[nodiscard]] Names channels() const;

  /// One channel, by name or number, has this level from `time` on.
  void set(Time time, std::string_view channel, bool high);
  /// All channels at once: bit n is channel n.
  void push(Time time, std::uint64_t levels);
  /// The bytes or bits of one transfer, as `decode --show bus` lists them, framed by the link.
  /// It starts at its `time`, or as soon as it can. Returns when the bus is free again.
  Time send(const Transfer& transfer);
  /// Nothing changes up to `time`.
  void advance(Time time);
  /// Reports what is left. Nothing can be pushed after this.
  void finish();

  /// The latest frame; one with no fields before the first.
  [[nodiscard]] const Frame& frame() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace vfdproto
