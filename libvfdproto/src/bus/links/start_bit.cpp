// A 1, then a fixed number of bits, on rising clocks; the last clock loads them. There is no latch
// line. The trap: only idle zeros and pauses show where words begin, so a capture that opens
// mid-word has to find its step first.
#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/serial_meter.hpp"
#include "bus/serial_reader.hpp"
#include "bus/start_bit_sync.hpp"
#include "bus/start_stop_framing.hpp"

namespace vfdproto {
namespace {

class StartBitReader final : public SerialReader {
 public:
  StartBitReader(const ReaderSetup& setup, Diagnostics& diagnostics)
      : SerialReader(setup, {}, diagnostics), study_(setup) {}

  bool study(std::span<const Edge> edges) override {
    return setup_.from_reset || study_.add(edges);
  }
  void end_study() override {
    if (!setup_.from_reset) clocks_to_skip_ = study_.conclude(diagnostics_);
  }

  const EventLog& feed(std::span<const Edge> edges) override {
    return read_clocks(edges, clocks_to_skip_);
  }

 private:
  void take_bit(Time time, ClockSample sample) override {
    if (is_high(Role::latch)) sample &= dout_high | dout_unknown;  // DATA ENABLE masks the data.
    const Time interval = time - std::exchange(last_clock_, time);
    watch_bursts(time, interval);
    if (!in_step_ && !regains_step(time, interval, sample)) return;
    if (log_.is_open()) {
      clock_interval_ = log_.held() == 1 ? interval : std::min(clock_interval_, interval);
    } else if ((sample & data_high) != 0) {
      log_.begin(time, true);
    } else {
      in_step_ = (sample & data_unknown) == 0;
      if (!in_step_) zeros_ = 0;
      return;
    }
    log_.add_clock(sample);
    if (log_.held() == setup_.words.clocks) log_.end(time, Ending::framed);
  }

  /// A pause inside a word is legal. But bursts that are each a little short of a word mean that
  /// every load takes its last bits from the next update.
  void watch_bursts(Time time, Time interval) {
    if (interval < 1ms || interval / 50 < clock_interval_ || clock_interval_ == 0ns) {
      ++burst_;
      return;
    }
    const std::size_t word = setup_.words.clocks;
    const std::size_t length = std::exchange(burst_, 1);
    const bool falls_short = log_.is_open() && length < word && 2 * length > word;
    const bool again = std::exchange(short_burst_, falls_short ? length : 0) == length;
    if (!falls_short || !again) return;
    diagnostics_.report(Fault::short_burst, time - interval,
                        "the clocks come in bursts of {}, but the chip loads only at clock {} of a "
                        "word, so updates run into each other; send {} clocks",
                        length, word, word);
  }

  /// After missing data, only a word's length of zeros or a long pause shows where words begin.
  bool regains_step(Time time, Time interval, ClockSample sample) {
    in_step_ = zeros_ + 1 >= setup_.words.clocks ||
               (clock_interval_ > 0ns && interval / 16 > clock_interval_);
    zeros_ = (sample & (data_high | data_unknown)) != 0 ? 0 : zeros_ + 1;
    if (in_step_)
      diagnostics_.report(
          Fault::lost_step, time,
          "back in step with the start bits; the clocks since the gap were skipped");
    return in_step_;
  }

  void regain_sight(Time time, bool at_start) override {
    last_clock_ = time;
    in_step_ = at_start;
    zeros_ = 0;
  }

  StartBitStudy study_;
  std::size_t clocks_to_skip_ = 0;
  std::size_t zeros_ = 0;
  Time last_clock_{0};
  Time clock_interval_{0};
  std::size_t burst_ = 0;        ///< Clocks since the last long pause.
  std::size_t short_burst_ = 0;  ///< The burst before that, if it ended mid-word.
  bool in_step_ = true;
};

std::optional<LinkFit> fit_start_bits(const LineGuess& lines, std::size_t length) {
  const std::vector<ClockedBit>& bits = lines.data->bits;
  const std::size_t studied = std::min(bits.size(), 6 * length);
  const auto end = studied == bits.size() ? std::optional(lines.edges.back().time) : std::nullopt;
  std::size_t next =
      find_word_step(std::span(bits).first(studied), length, lines.edges.front().time, end)
          .clocks_to_skip;
  const auto pauses_before = [&](std::size_t i) {
    return i == bits.size() || (bits[i].time - bits[i - 1].time) / 2 > lines.clock.period;
  };

  Histogram idle_zeros;
  std::map<std::size_t, std::size_t> inner_pauses;
  std::set<std::vector<bool>> distinct;
  std::size_t words = 0, set_apart = 0, ones = 0;
  for (std::size_t idle = 0; next + length <= bits.size(); ++idle) {
    if (!bits[next++].high) continue;
    if (words++ > 0) ++idle_zeros[idle];
    std::vector<bool> word;
    for (std::size_t place = 1; place < length; ++place, ++next) {
      word.push_back(bits[next].high);
      if (pauses_before(next)) ++inner_pauses[place];
    }
    ones += static_cast<std::size_t>(std::count(word.begin(), word.end(), true));
    distinct.insert(word);
    // A pause follows the word, or the zeros that pad it; or its last bit was held back.
    std::size_t after = next;
    while (!pauses_before(after) && !bits[after].high && after < next + 2 * length) ++after;
    set_apart += pauses_before(after) || pauses_before(next - 1) ? 1 : 0;
    idle = SIZE_MAX;
  }
  if (words == 0) return std::nullopt;

  // Pauses inside words are believable only if they recur at the same places, as between bytes.
  std::size_t stray_pauses = 0;
  std::optional<std::size_t> byte_end;
  for (const auto& [place, count] : inner_pauses) {
    const bool recurs = words > 2 && ratio(count, words) > 0.8;
    if (recurs && !byte_end) byte_end = place % 8;
    stray_pauses += place + 1 == length || (recurs && byte_end == place % 8) ? 0 : count;
  }
  const double even = words > 1 ? ratio(commonest(idle_zeros).second, words - 1) : 1;
  const bool streams =
      words >= 12 && even == 1 && distinct.size() >= 3 && ratio(ones, words * length) < 0.8;
  LinkFit fit{.pins = lines.serial_pins(), .weight = lines.unlatched_weight};
  fit.score =
      0.92 * lines.data->score * std::max(ratio(set_apart, words), streams ? 0.85 : 0) *
      (0.75 + 0.25 * even) * ratio(words, words + 2 * stray_pauses) *
      ratio(3 * words, 3 * words + 1) *
      (commonest(idle_zeros).first % 8 == (8 - length % 8) % 8 || commonest(idle_zeros).first == 0
           ? 1
           : 0.97);
  if (distinct.size() == 1 && words > 3) fit.score *= 0.85;  // A blanking pulse repeats so too.
  fit.reason = formatted("the clocks fall into {} of a start bit and {} more, with no latch line",
                         counted(words, "word"), length - 1);
  return fit;
}

class StartBitLink final : public Link {
 public:
  explicit StartBitLink(bool data_enable) {
    traits_.require({Role::clk, Role::data}, false);
    if (data_enable) traits_.pins[Role::latch] = PinUse::optional;
    traits_.selector = Role::data;
    traits_.start_bits = 1;
  }

  [[nodiscard]] std::string describe(const WordRules& words) const override {
    return formatted("a start bit, then {} bits on rising clocks; the last clock loads them",
                     words.clocks - 1);
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<StartBitReader>(setup, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return std::make_unique<SerialMeter>(pins, words, 8);
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    // A pause between words lets a reader find its step.
    drawing.rest = 4 * pace.half;
    drawing.length = draw_clocks_from_low(word, pace, 0ns, drawing) + drawing.rest;
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& shape) const override {
    if (lines.data == nullptr || lines.frame != nullptr || has_starts_and_stops(lines))
      return std::nullopt;
    return fit_start_bits(lines, shape.clocks);
  }
};

}  // namespace

LinkPtr start_bit_link(const Json& framing) {
  allow_serial_keys(framing);
  return std::make_shared<StartBitLink>(framing.flag_or("data_enable", false));
}

}  // namespace vfdproto
