// A byte on eight lines, or on the upper four in two halves, taken as the enable falls. RS tells
// data from instructions, and R/W reads from writes. The traps: nothing marks which half is which;
// reads take two pulses as well; and an instruction changes the width, so the link has to watch for
// it.
//
// A word's clocks are RS, R/W, and then 8 bits or a lone 4, high bit first.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/enable_pulses.hpp"
#include "bus/parallel_pins.hpp"
#include "bus/serial_reader.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

/// The first byte of a listing; the second is the value.
constexpr std::uint8_t data_flag = 1, read_flag = 2, nibble_flag = 4;
constexpr std::size_t control_clocks = 2;

bool is_high(ClockSample sample) { return (sample & data_high) != 0; }

class ParallelReader final : public LinkReader {
 public:
  ParallelReader(const ReaderSetup& setup, BitPattern width, bool always_wide,
                 Diagnostics& diagnostics)
      : width_(std::move(width)),
        diagnostics_(diagnostics),
        finder_(setup.pins),
        scout_(setup.pins),
        knows_step_(setup.from_reset || always_wide) {
    if (setup.sample_delay > 0ns)
      diagnostics.report_once(Fault::assumption, "--sample-delay has no effect on a parallel bus");
  }

  bool study(std::span<const Edge> edges) override {
    constexpr std::size_t most_pulses = 256;
    for (const Edge& edge : edges) {
      if (knows_step_ || step_.settled || studied_.size() == most_pulses) return true;
      const auto pulse = scout_.take(edge);
      if (!pulse) continue;
      studied_.push_back(*pulse);
      step_ = find_pulse_step(studied_, width_);
    }
    return false;
  }

  void end_study() override {
    if (step_.guessed) {
      diagnostics_.report(Fault::lost_step, studied_.front().fall,
                          "nothing shows which nibbles begin a byte, so they may be paired "
                          "wrongly; capture for longer, or from the start-up");
    } else if (!step_.eight_bits && step_.pulses_to_skip > 0) {
      diagnostics_.report(Fault::cut_transfer, studied_.front().fall,
                          "the capture starts mid-byte; one nibble was skipped");
    }
  }

  const EventLog& feed(std::span<const Edge> edges) override {
    log_.start_batch();
    for (const Edge& edge : edges) {
      if (const auto pulse = finder_.take(edge)) take(*pulse);
      if (finder_.is_blind() == has_sight_) cross_gap(edge.time);
    }
    return log_;
  }

  const EventLog& finish(Time end) override {
    log_.start_batch();
    if (first_half_) diagnostics_.report(Fault::cut_transfer, end, "the capture ends mid-byte");
    log_.abandon();
    return log_;
  }

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    if (transfer.clocks.size() < control_clocks + 4) return;
    const bool is_data = is_high(transfer.clocks[0]);
    const bool is_read = is_high(transfer.clocks[1]);
    const auto bits = transfer.clocks.subspan(control_clocks);
    const bool lone = bits.size() < 8;
    auto value = spi_bytes(bits.first(lone ? 4 : 8))[0];
    if (lone && value) *value <<= 4;
    contents.listed = {
        static_cast<std::uint8_t>((is_data ? data_flag : 0) | (is_read ? read_flag : 0) |
                                  (lone ? nibble_flag : 0)),
        value};
    if (lone && !is_data && !is_read && value && width_.matches(*value)) {
      contents.remark = formatted("start-up: {}-bit bus", width_.get(*value, 'w') != 0 ? 8 : 4);
      return;
    }
    if (lone) contents.remark = "a lone nibble";
    const std::array payload{lone ? std::nullopt : value};
    contents.add(is_read ? (is_data ? Access::reply : Access::status)
                         : (is_data ? Access::data : Access::command),
                 payload, transfer);
  }

 private:
  void cross_gap(Time time) {
    has_sight_ = !has_sight_;
    if (has_sight_ && gap_since_) report_gap(diagnostics_, *gap_since_, time);
    gap_since_ = has_sight_ ? std::nullopt : std::optional(time);
  }

  void take(EnablePulse pulse) {
    if (step_.pulses_to_skip > 0) {
      --step_.pulses_to_skip;
      return;
    }
    if (first_half_ && !first_half_->is_kind_of(pulse)) {
      diagnostics_.report(Fault::unfinished_byte, pulse.fall,
                          "RS or R/W changes in the middle of a byte, so a pulse is lost or extra, "
                          "and the bytes since the last change may be wrong");
      add(*std::exchange(first_half_, std::nullopt), 4);
    }
    if (first_half_) {
      pulse.rise = first_half_->rise;
      pulse.value = static_cast<std::uint8_t>((first_half_->value & 0xF0) | pulse.value >> 4);
      pulse.unknown = static_cast<std::uint8_t>((first_half_->unknown & 0xF0) | pulse.unknown >> 4);
      first_half_.reset();
      add(pulse, 8);
    } else if (!step_.eight_bits) {
      first_half_ = pulse;
      log_.begin(pulse.rise, true);
    } else if ((pulse.unknown & 0x0F) == 0) {
      add(pulse, 8);
    } else {
      if (!pulse.is_read && (pulse.is_data || !width_.matches(pulse.value)))
        diagnostics_.report(Fault::data_gap, pulse.fall,
                            "the chip takes 8 bits at a time here, but d0 to d3 are not captured");
      add(pulse, 4);
    }
  }

  void add(const EnablePulse& pulse, std::size_t bits) {
    log_.begin(pulse.rise, true);
    for (const bool high : {pulse.is_data, pulse.is_read}) log_.add_clock(high ? data_high : 0);
    for (std::size_t bit = 8; bit-- > 8 - bits;)
      log_.add_clock((pulse.unknown >> bit & 1) != 0 ? data_unknown : pulse.value >> bit & 1);
    log_.end(pulse.fall, WireTransfer::Ending::framed);
    const bool is_whole = bits == 8 || step_.eight_bits;
    if (is_whole && pulse.is_instruction() && pulse.unknown < 0x10 && width_.matches(pulse.value))
      step_.eight_bits = width_.get(pulse.value, 'w') != 0;
  }

  BitPattern width_;
  Diagnostics& diagnostics_;
  PulseFinder finder_, scout_;
  bool knows_step_;
  std::vector<EnablePulse> studied_;
  PulseStep step_{.eight_bits = true};  ///< As at power-on.
  std::optional<EnablePulse> first_half_;
  bool has_sight_ = false;
  std::optional<Time> gap_since_;
  EventLog log_;
};

class ParallelMeter final : public IntervalMeter {
 public:
  explicit ParallelMeter(const BusPins& pins) : pins_(pins) {
    for (std::size_t bit = 0; bit < 8; ++bit) data_ |= pins_[data_line(bit)];
  }

  std::size_t feed(std::span<const Edge> edges, IntervalSink& sink) override {
    std::size_t pulses = 0;
    for (const Edge& edge : edges) {
      const ChannelMask now = pins_.levels_at(edge);
      const ChannelMask changed = now ^ std::exchange(levels_, now).value_or(now);
      if ((edge.levels.unknown & pins_[Role::e]) != 0) {
        levels_.reset();
        last_ = {};
        continue;
      }
      const bool fell = (changed & ~now & pins_[Role::e]) != 0;
      if (fell) on_fall(edge.time, ((now ^ changed) & pins_[Role::rw]) != 0, sink);
      if ((changed & data_) != 0) {
        sink.since(Limit::hold, std::exchange(last_.data_held, std::nullopt), edge.time);
        last_.data_change = edge.time;
      }
      if ((changed & (pins_[Role::rs] | pins_[Role::rw])) != 0) {
        sink.since(Limit::address_hold, std::exchange(last_.fall, std::nullopt), edge.time);
        last_.address_change = edge.time;
      }
      if ((changed & now & pins_[Role::e]) != 0) {
        sink.since(Limit::clock_period, std::exchange(last_.rise, edge.time), edge.time);
        sink.since(Limit::address_setup, std::exchange(last_.address_change, std::nullopt),
                   edge.time);
      }
      pulses += fell ? 1 : 0;
    }
    return pulses;
  }

 private:
  void on_fall(Time time, bool reads, IntervalSink& sink) {
    sink.since(Limit::clock_high, last_.rise, time);
    if (!reads) sink.since(Limit::setup, last_.data_change, time);
    last_.data_change.reset();
    last_.data_held = reads ? std::nullopt : std::optional(time);
    last_.fall = time;
  }

  PinMasks pins_;
  ChannelMask data_ = 0;
  std::optional<ChannelMask> levels_;
  struct {
    std::optional<Time> rise, fall, data_change, data_held, address_change;
  } last_;
};

class ParallelLink final : public Link {
 public:
  ParallelLink(BitPattern width, bool eight_bits)
      : width_(std::move(width)), eight_bits_(eight_bits) {
    traits_.require({Role::e, Role::rs}, false);
    traits_.pins[Role::rw] = PinUse::usual;
    for (std::size_t bit = 0; bit < 8; ++bit)
      traits_.pins[data_line(bit)] = eight_bits || bit >= 4 ? PinUse::required : PinUse::optional;
    traits_.clock = traits_.selector = Role::e;
    traits_.bytes = ByteLayout();
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return formatted("a byte {}, taken as the enable falls; RS is high for data",
                     eight_bits_ ? "on d0 to d7" : "on d4 to d7, high nibble first");
  }
  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<ParallelReader>(setup, width_, eight_bits_, diagnostics);
  }
  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(
      const BusPins& pins, const WordRules& /*words*/) const override {
    return std::make_unique<ParallelMeter>(pins);
  }
  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    if (lines.data != nullptr) return std::nullopt;
    const auto pins = eight_bits_ ? std::nullopt : find_nibble_pins(lines);
    if (!pins) {
      // Several chips have this link, and the search is too long to repeat for each.
      auto& found = lines.clock.parallel_fit;
      if (!found) found = std::make_shared<const std::optional<LinkFit>>(find_pins_by_text(lines));
      return *found;
    }
    return LinkFit{.pins = *pins, .reason = "after a 4-bit start-up"};
  }

  // Three requests for 8 bits end in step, whatever the width and phase before them.
  [[nodiscard]] std::vector<Word> opening(std::span<const Request> /*requests*/) const override {
    std::vector<Word> words;
    const auto ask = [&](unsigned eight_bits, Time pause) {
      const std::uint8_t flags = eight_bits_ ? 0 : nibble_flag;
      words.push_back(
          word_of({flags, static_cast<std::uint8_t>(width_.with('w', eight_bits))}, {}));
      words.back().pause = pause;
    };
    for (const Time pause : {5000us, 200us, 200us}) ask(1, pause);
    if (!eight_bits_) ask(0, 200us);
    return words;
  }

  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& rules) const override {
    std::vector<Word> words;
    for (const Request& request : requests) {
      for (auto byte : request.command) {
        if (byte && eight_bits_ && width_.matches(*byte)) *byte |= width_.with('w', 1);
        words.push_back(word_of({std::uint8_t{0}, byte}, rules));
      }
      const std::uint8_t flags = data_flag | (request.access == Access::reply ? read_flag : 0);
      for (const auto& byte : request.bytes) words.push_back(word_of({flags, byte}, rules));
    }
    return words;
  }

  [[nodiscard]] Word word_of(const Bytes& listed, const WordRules& /*words*/) const override {
    if (listed.size() != 2 || listed[0].value_or(0) > (data_flag | read_flag | nibble_flag)) {
      fail(
          "a transfer on a parallel bus is two bytes: 00 for an instruction or 01 for data, then "
          "the value; found {}",
          quote(format_bytes(listed)));
    }
    const std::uint8_t flags = listed[0].value_or(0);
    Word word = ByteLayout().pack({listed[1]});
    if ((flags & nibble_flag) != 0) word.clocks.resize(4);
    for (const std::uint8_t flag : {read_flag, data_flag})
      word.clocks.insert(word.clocks.begin(), (flags & flag) != 0 ? data_high : 0);
    return word;
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    const std::size_t lines = eight_bits_ ? 8 : 4;
    drawing.set(0ns, Role::rs, is_high(word.clocks.at(0)));
    drawing.set(0ns, Role::rw, is_high(word.clocks.at(1)));
    Time at{0};
    for (std::size_t first = control_clocks; first < word.clocks.size();
         first += lines, at += 2 * pace.half) {
      for (std::size_t i = 0; i < lines; ++i)
        drawing.set(at, data_line(7 - i),
                    first + i < word.clocks.size() && is_high(word.clocks[first + i]));
      drawing.set(at + pace.half / 2, Role::e, true);
      drawing.set(drawing.effect = at + pace.half / 2 + pace.half, Role::e, false);
    }
    drawing.length = at;
  }

 private:
  BitPattern width_;
  bool eight_bits_;
};

}  // namespace

LinkPtr parallel_link(const Json& framing) {
  framing.allow_keys({"type", "lines", "width_command"});
  const Json& command = framing["width_command"];
  BitPattern width(command);
  if (width.byte_count() != 1 || width.value_count('w') != 2 || (width.ignored() & 0x0F) != 0x0F)
    command.fail_here(
        "expected one w among the upper four bits and x in the lower four, as in \"001wxxxx\"");
  const std::size_t lines = framing["lines"].count(4, 8);
  if (lines % 4 != 0) framing["lines"].fail_here("a parallel bus has 4 or 8 data lines");
  return std::make_shared<ParallelLink>(std::move(width), lines == 8);
}

}  // namespace vfdproto
