// Bits go in on rising clocks, and the outputs move with each. The trap: nothing marks a word's
// end, so the register counts as shown only once the clock has paused. What it held in between is
// ignored.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/line_survey.hpp"
#include "bus/serial_meter.hpp"
#include "bus/serial_reader.hpp"
#include "bus/start_stop_framing.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

/// Hosts rest between the bytes of one word too, but not for this long.
Time pause_for(Time clock_period) {
  return std::max<Time>(8 * std::min<Time>(clock_period, 1s), 50us);
}

class UnlatchedReader final : public SerialReader {
 public:
  UnlatchedReader(const ReaderSetup& setup, Diagnostics& diagnostics)
      : SerialReader(setup, {}, diagnostics) {}

  const EventLog& feed(std::span<const Edge> edges) override {
    read_edges(edges, 0, [this](Time time, ChannelMask changed) {
      end_if_paused(time);
      if (rose(Role::clk, changed)) clock(time);
    });
    if (!edges.empty()) end_if_paused(edges.back().time);
    return log_;
  }

 private:
  void end_if_paused(Time now) {
    if (log_.held() > 0 && now - last_clock_ > pause_for(shortest_period_))
      log_.end(last_clock_, Ending::framed);
  }

  void take_bit(Time time, ClockSample sample) override {
    if (log_.is_open()) {
      shortest_period_ = std::min(shortest_period_, time - last_clock_);
    } else {
      log_.begin(time, !std::exchange(may_be_mid_word_, false));
    }
    last_clock_ = time;
    log_.add_clock(sample);
    if (log_.held() == limits::transfer_clocks) log_.end(time, Ending::overflow);
  }

  void regain_sight(Time /*time*/, bool /*at_start*/) override {
    may_be_mid_word_ = !setup_.from_reset;
  }

  Time last_clock_{0};
  Time shortest_period_ = Time::max();
  bool may_be_mid_word_ = true;
};

class UnlatchedLink final : public Link {
 public:
  UnlatchedLink() {
    traits_.require({Role::clk, Role::data}, false);
    traits_.selector = Role::data;
  }

  [[nodiscard]] std::string describe(const WordRules& words) const override {
    return formatted("{} bits on rising clocks, shown once the clock pauses", words.clocks);
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<UnlatchedReader>(setup, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return std::make_unique<SerialMeter>(pins, words, 8);
  }

  /// Any clock with pauses would fit, so the score is too low to be listed unless the panel reads.
  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& shape) const override {
    if (lines.data == nullptr || lines.frame != nullptr || has_starts_and_stops(lines))
      return std::nullopt;
    const std::vector<Time>& rises = lines.clock.rises;
    Histogram lengths;
    std::size_t words = 0;
    for (std::size_t first = 0, end = 1; end <= rises.size(); ++end) {
      if (end < rises.size() && rises[end] - rises[end - 1] <= pause_for(lines.clock.period))
        continue;
      ++lengths[end - std::exchange(first, end)];
      ++words;
    }
    const auto [length, count] = commonest(lengths);
    const std::size_t repeats = shape.may_repeat ? length / shape.clocks : 1;
    if (length != repeats * shape.clocks || repeats > 16) return std::nullopt;
    return LinkFit{.pins = lines.serial_pins(),
                   .score = 0.49 * lines.data->score,
                   .weight = lines.unlatched_weight,
                   .reason = formatted("{} of {} have {} clocks, with no latch line", count,
                                       counted(words, "burst"), length),
                   .word_clocks = length,
                   .regular_share = ratio(count, words),
                   .repeats = repeats};
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    const Time end = draw_clocks_from_low(word, pace, Time(0), drawing);
    drawing.commit = 0;
    drawing.length = end + (pause_for(2 * pace.half) / pace.half + 2) * pace.half;
  }
};

}  // namespace

LinkPtr unlatched_link(const Json& framing) {
  framing.allow_keys({"type"});
  return std::make_shared<UnlatchedLink>();
}

}  // namespace vfdproto
