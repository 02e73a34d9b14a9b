#pragma once

#include "board/snapshot.hpp"
#include "bus/waveform.hpp"
#include "vfdproto/encode.hpp"

namespace vfdproto {

/// Where the encoder's results go. Any may be empty.
struct EncodeSinks {
  std::function<void(const Transfer&, const Word&)> on_transfer;
  std::function<std::unique_ptr<EdgeWriter>(const CaptureInfo&)> make_writer;
  /// What each frame comes to, as a decoder would report it.
  std::function<void(const Snapshot&)> on_shown;
  /// The words must be whole bytes for an SPI port, which rules out one-clock words.
  bool whole_words = false;
};

/// A word on its way out.
struct OutgoingWord {
  std::size_t bus = 0;
  Word word;
  Drawing drawing;
  Transfer listing;
};

/// Puts words on a board's buses, and keeps a model of what its chips then hold.
class Transmitter {
 public:
  Transmitter(const BoardModel& board, const EncodeSinks& sinks, Diagnostics& diagnostics);

  /// Each bus gets `clock`, or its default if that is empty. Throws past a limit unless `force`.
  void set_clock(std::optional<Frequency> clock, bool force);
  /// Speeds each bus up to `clock` or to near its limit. False if none could go faster.
  bool raise_clock(Frequency clock);

  /// The words that bring the chips with RAM, or those without, to `wanted`.
  void plan(BoardState& wanted, PlanOptions options, bool with_ram, bool without_ram,
            std::vector<OutgoingWord>& words) const;
  [[nodiscard]] OutgoingWord prepare(std::size_t bus, Word word) const;
  /// Updates the model, and lengthens the drawing by the wait that the chip then needs. True if
  /// that changed it.
  bool apply(OutgoingWord& outgoing);

  /// Starts the waveform, if one is wanted. Without `lit`, it has no blanking channel.
  void begin(Time start, std::optional<bool> lit);
  /// Draws strokes `first` up to `last`, and lists the transfer once its last stroke is drawn.
  void draw(OutgoingWord& outgoing, Time origin, std::size_t first = 0,
            std::size_t last = SIZE_MAX);

  ChipSimulation& simulation() { return simulation_; }
  /// Null if no waveform is wanted.
  Waveform* waveform() { return waveform_ ? &*waveform_ : nullptr; }
  [[nodiscard]] Time slowest_period() const;

 private:
  void set_paces();

  const BoardModel& board_;
  const EncodeSinks& sinks_;
  ChipSimulation simulation_;
  std::vector<bool> shares_clock_;
  std::vector<Frequency> clocks_;
  std::vector<Pace> paces_;
  Time model_time_{0};  ///< As if each word followed the last at once.
  std::vector<BusPins> pins_;
  std::unique_ptr<EdgeWriter> writer_;
  std::optional<Waveform> waveform_;
};

}  // namespace vfdproto
