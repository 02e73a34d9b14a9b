#pragma once

#include "board/snapshot.hpp"
#include "bus/waveform.hpp"
#include "encode/bus_plan.hpp"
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
  bool joins_previous = false;  ///< It is of the same gang, and starts at the same moment.
  Time origin{0};               ///< When its drawing starts; set before it is drawn.
};

template <class Iterator>
Iterator end_of_gang(Iterator first, Iterator end) {
  return std::find_if(first + 1, end,
                      [](const OutgoingWord& each) { return !each.joins_previous; });
}

/// The strokes of a word before its commit, those from there on, or both.
enum class WordPart { shifting, latching, whole };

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
  /// Adds those of one bus and the rest of its gang. Does nothing unless it is the gang's first.
  void plan_gang(BoardState& wanted, std::size_t bus, PlanOptions options,
                 std::vector<OutgoingWord>& words) const;
  /// For one bus by itself.
  [[nodiscard]] OutgoingWord prepare(std::size_t bus, Word word) const;
  /// Draws the words again, at the present clocks.
  void redraw(std::span<OutgoingWord> words) const;
  /// Updates the model, and lengthens the drawing by the wait that the chip then needs. True if
  /// that changed it.
  bool apply(OutgoingWord& outgoing);

  /// Starts the waveform, if one is wanted. Without `lit`, it has no blanking channel.
  void begin(Time start, std::optional<bool> lit);
  /// Takes the levels of the lamps' channels from `wanted` into the model.
  void aim_channels(const BoardState& wanted);
  /// Draws those at `time`, which may lie ahead of what is drawn.
  void draw_channels(Time time);
  /// Draws each at its origin, and lists a transfer once its last stroke is drawn.
  void draw(std::span<OutgoingWord> words, WordPart part);
  [[nodiscard]] const BusPlan& bus_plan() const { return plan_; }

  ChipSimulation& simulation() { return simulation_; }
  /// Null if no waveform is wanted.
  Waveform* waveform() { return waveform_ ? &*waveform_ : nullptr; }
  [[nodiscard]] Time slowest_period() const;

 private:
  void set_paces();
  [[nodiscard]] std::span<const Cell> channel_cells() const {
    return std::span(simulation_.state.cells).subspan(board_.first_channel_cell());
  }
  void add_lamp_channels(CaptureInfo& info, ChannelMask& idle);
  [[nodiscard]] std::string channel_words() const;
  void sketch(OutgoingWord& outgoing) const;

  const BoardModel& board_;
  const EncodeSinks& sinks_;
  ChipSimulation simulation_;
  BusPlan plan_;
  std::vector<bool> shares_clock_;     ///< With a bus outside its gang.
  std::vector<bool> must_rest_clock_;  ///< One of those leaves it at the other level.
  std::vector<Frequency> clocks_;
  std::vector<Pace> paces_;
  Time model_time_{0};  ///< As if each word followed the last at once.
  std::vector<BusPins> pins_;
  std::size_t first_lamp_channel_ = 0;
  std::unique_ptr<EdgeWriter> writer_;
  std::optional<Waveform> waveform_;
  std::vector<Waveform::Strokes> strokes_;
};

}  // namespace vfdproto
