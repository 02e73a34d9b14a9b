// Bytes, high bit first, on falling clocks, with no select line. The trap: only a reset puts the
// chip's bytes in step, and a capture seldom shows one. Hosts do pause between updates, and never
// within a byte for long, so a long pause is taken as a boundary.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/line_survey.hpp"
#include "bus/serial_meter.hpp"
#include "bus/serial_reader.hpp"
#include "bus/start_stop_framing.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

constexpr ByteLayout unframed_bytes;

/// As the clock that the chip acts on.
BusPins with_rising_clock(BusPins pins) {
  if (auto& clock = pins[Role::clk]) clock->inverted = !clock->inverted;
  return pins;
}

bool is_pause(Time gap, Time shortest) { return gap >= 1ms && gap / 30 > shortest; }

class UnframedReader final : public SerialReader {
 public:
  UnframedReader(const ReaderSetup& setup, Diagnostics& diagnostics)
      : SerialReader(setup, {}, diagnostics) {}

  /// Counts the clocks up to the first pause.
  bool study(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      const bool high = (pins_.levels_at(edge) & pins_[Role::clk]) != 0;
      if (opening_.empty()) opening_.push_back(edge.time);
      if (!clocks_before_reset_ &&
          (~pins_.levels_at(edge) & ~edge.levels.unknown & pins_[Role::reset]) != 0)
        clocks_before_reset_ = opening_.size() - 1;
      if (high && !std::exchange(clock_was_high_, true)) opening_.push_back(edge.time);
      clock_was_high_ = high;
    }
    return setup_.from_reset || (opening_.size() > 16 && clocks_before_pause()) ||
           opening_.size() > 4096;
  }

  void end_study() override {
    if (setup_.from_reset || opening_.size() < 2 || clocks_before_reset_ == 0U) return;
    const auto count = clocks_before_pause();
    clocks_to_skip_ = count.value_or(0) % 8;
    if (!count) {
      diagnostics_.report_once(
          Fault::assumption,
          "no pause shows where bytes begin, so the first clock is assumed to begin one");
    } else if (clocks_to_skip_ > 0) {
      diagnostics_.report(Fault::lost_step, opening_[1],
                          "the capture starts within a byte, so its first {} were skipped",
                          counted(clocks_to_skip_, "clock"));
    }
  }

  const EventLog& feed(std::span<const Edge> edges) override {
    return read_edges(edges, pins_[Role::reset], [this](Time time, ChannelMask changed) {
      const bool was_in_reset = std::exchange(in_reset_, is_low(Role::reset));
      if (in_reset_ && !was_in_reset) start_over(time);
      if (in_reset_ || !rose(Role::clk, changed)) return;
      if (clocks_to_skip_ == 0) return clock(time);
      --clocks_to_skip_;
    });
  }

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    unframed_bytes.unpack(transfer.clocks, contents);
    contents.add(Access::command, contents.listed, transfer);
  }

 private:
  [[nodiscard]] std::optional<std::size_t> clocks_before_pause() const {
    Time shortest = Time::max();
    for (std::size_t i = 2; i < opening_.size(); ++i)
      shortest = std::min(shortest, opening_[i] - opening_[i - 1]);
    for (std::size_t i = 1; i < opening_.size(); ++i) {
      if (is_pause(opening_[i] - opening_[i - 1], shortest)) return i - 1;
    }
    // Ahead of the first clock, less will do: a byte's clocks are evenly spaced.
    if (opening_.size() > 2 && (opening_[1] - opening_[0]) / 4 > shortest &&
        opening_.size() % 8 == 1)
      return 0;
    return std::nullopt;
  }

  void start_over(Time time) {
    take_waiting_bit();
    log_.drop_first_clocks(log_.held());
    log_.abandon();
    log_.add_level(BusEvent::Kind::reset, time);
    clocks_to_skip_ = 0;
    in_step_ = true;
  }

  void take_bit(Time time, ClockSample sample) override {
    if (last_clock_ && is_pause(time - *last_clock_, shortest_)) {
      if (log_.held() > 0) log_.end(*last_clock_, Ending::framed);
      in_step_ = true;
    }
    if (last_clock_) shortest_ = std::min(shortest_, time - *last_clock_);
    last_clock_ = time;
    if (!in_step_) return;
    if (!log_.is_open()) log_.begin(time, true);
    log_.add_clock(sample);
    if (log_.held() == 8) log_.end(time, Ending::framed);
  }

  void regain_sight(Time /*time*/, bool at_start) override { in_step_ = at_start; }

  std::vector<Time> opening_;  ///< The capture's start, then its first clocks.
  bool clock_was_high_ = true;
  std::size_t clocks_to_skip_ = 0;
  std::optional<Time> last_clock_;
  Time shortest_ = Time::max();
  bool in_step_ = true;
  bool in_reset_ = false;
  std::optional<std::size_t> clocks_before_reset_;
};

class UnframedLink final : public Link {
 public:
  UnframedLink() {
    traits_.require({Role::clk, Role::data}, false);
    traits_.selector = Role::data;
    traits_.pins[Role::reset] = PinUse::optional;
    traits_.bytes = unframed_bytes;
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return "bytes, high bit first, on falling clocks, with no select line";
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    ReaderSetup own = setup;
    own.pins = with_rising_clock(setup.pins);
    return std::make_unique<UnframedReader>(own, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(
      const BusPins& pins, const WordRules& /*words*/) const override {
    return std::make_unique<SerialMeter>(with_rising_clock(pins), WordRules(),
                                         unframed_bytes.clocks_per_byte());
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    if (lines.data == nullptr || lines.frame != nullptr || has_starts_and_stops(lines))
      return std::nullopt;
    return LinkFit{.pins = lines.serial_pins(),
                   .score = 0.9,
                   .weight = lines.unlatched_weight,
                   .reason = "of eight clocks"};
  }

  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& words) const override {
    std::vector<Word> result;
    for (const Request& request : requests) {
      for (const auto& byte : request.joined()) result.push_back(word_of({byte}, words));
    }
    return result;
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    Time at{0};
    for (const ClockSample clock : word.clocks) {
      drawing.set(at, Role::clk, true);
      drawing.set(at, Role::data, (clock & data_high) != 0);
      drawing.set(drawing.effect = at + pace.half, Role::clk, false);
      at += 2 * pace.half;
    }
    drawing.length = at;
  }
};

}  // namespace

LinkPtr unframed_link(const Json& framing) {
  framing.allow_keys({"type"});
  return std::make_shared<UnframedLink>();
}

}  // namespace vfdproto
