// Bits go in on rising clocks, and a latch line passes them to the outputs: at an edge, or for as
// long as it is high. The traps: most chips shift at every clock, even those meant for another
// device; and boards tie the clock and the latch together, which leaves the outputs a bit behind.
#include <set>

#include "base/strings.hpp"
#include "bus/latch_framing.hpp"

namespace vfdproto {
namespace {

/// True if the `count` clocks that open each word of `length` never vary.
bool is_padding(const LineGuess& lines, std::size_t length, std::size_t count) {
  std::set<unsigned> seen;
  for (const FrameLine::Word& word : lines.frame->words) {
    if (word.clocks == length) seen.insert(lines.data->number_at(word.first_clock, count));
  }
  return seen.size() == 1;
}

/// What walks is one grid among many, so nearly all the bits are alike.
bool could_be_walking(const DataLine& data) {
  const auto ones = std::count_if(data.bits.begin(), data.bits.end(),
                                  [](const ClockedBit& bit) { return bit.high; });
  return std::abs(ratio(static_cast<std::size_t>(ones), data.bits.size()) - 0.5) >= 0.15;
}

class LatchedLink final : public Link {
 public:
  explicit LatchedLink(LatchRules latch) : latch_(latch) {
    traits_.require({Role::clk, Role::data}, false);
    traits_.require({Role::latch}, latch.idles_high);
    traits_.pins[Role::reset] = PinUse::optional;
    traits_.gate = latch.gate;
  }

  [[nodiscard]] std::string describe(const WordRules& words) const override {
    constexpr std::array gates{"", " while the latch pin is low", " while the latch pin is high"};
    constexpr std::array actions{"loaded as the latch pin rises", "loaded as the latch pin falls",
                                 "passed through while the latch pin is high"};
    return formatted("{} bits on rising clocks{}, {}", words.clocks,
                     gates.at(static_cast<std::size_t>(latch_.gate)),
                     actions.at(static_cast<std::size_t>(latch_.action)));
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<LatchReader>(setup, latch_, SerialReader::LineRules(), diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return std::make_unique<LatchMeter>(pins, words, latch_);
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    const bool loads_high = latch_.loads_high();
    const bool envelope = latch_.idles_high == loads_high;
    if (envelope) drawing.set(Time(0), Role::latch, !loads_high);
    Time at = draw_clocks_from_low(word, pace,
                                   envelope ? pace.wait[Limit::latch_to_clock] : Time(0), drawing);
    drawing.commit = drawing.strokes.size();
    drawing.set(drawing.effect = at += pace.wait[Limit::clock_to_latch], Role::latch, loads_high);
    at += pace.wait[Limit::latch_width];
    if (!envelope) drawing.set(at, Role::latch, !loads_high);
    drawing.length = at + pace.wait[Limit::latch_to_clock];
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& shape) const override {
    if (lines.frame == nullptr || !could_latch(*lines.frame)) return std::nullopt;
    const FrameLine& frame = *lines.frame;
    Histogram lengths;
    for (const FrameLine::Word& word : frame.words) ++lengths[word.clocks];
    const std::size_t walked =
        shape.single_clocks && lengths.contains(1) ? lengths.extract(1).mapped() : 0;
    if (lengths.empty() && !could_be_walking(*lines.data)) return std::nullopt;

    auto [length, count] =
        lengths.empty() ? std::pair(shape.clocks, std::size_t{0}) : commonest(lengths);
    const std::size_t spare = shape.spare_clocks;
    const std::size_t repeats =
        shape.may_repeat ? std::max<std::size_t>((length + spare) / shape.clocks, 1) : 1;
    const std::size_t total = shape.clocks * repeats;
    const bool exact = length <= total && length + spare >= total;
    const bool padded = length > total && length % 8 == 0 && total % 8 != 0 &&
                        length - total < 16 && is_padding(lines, length, length - total);
    if ((!exact && !padded) || repeats > 16) return std::nullopt;
    if (spare > 0 && exact) count = lengths[total] + lengths[total - spare];

    const std::size_t words = frame.words.size();
    return LinkFit{
        .pins = lines.serial_pins(),
        .score =
            0.92 * lines.data->score * frame.score * frame.purity * ratio(3 * words, 3 * words + 1),
        .weight = frame.by_edge_alone ? 0.9 : (lines.frame_may_be_blanking ? 0.7 : 1),
        .reason = formatted(
            "{} of {} have {} clocks{}{}, latched by a {} edge", count, counted(words, "word"),
            length, padded ? formatted(" of which the first {} never vary", length - total) : "",
            walked > 0 ? formatted(" and {} have one", walked) : "",
            frame.clocks_while_high ? "falling" : "rising"),
        .word_clocks = length,
        .regular_share = ratio(count + walked, words),
        .repeats = repeats,
        .padded = padded};
  }

 private:
  [[nodiscard]] bool could_latch(const FrameLine& frame) const {
    const bool ignores_level = latch_.is_ungated() && latch_.action == LatchRules::Action::rising;
    return frame.clocks_while_high != latch_.loads_high() && frame.purity >= 0.85 &&
           (ignores_level || !frame.by_edge_alone);
  }

  LatchRules latch_;
};

}  // namespace

LinkPtr latched_link(const Json& framing) {
  allow_serial_keys(framing);
  LatchRules latch{static_cast<LatchRules::Action>(
      framing["latch"].choice({"rising", "falling", "transparent"}))};
  if (const Json* gate = framing.find("clocks_while")) {
    latch.gate = static_cast<ClockGate>(gate->choice({"any", "low", "high"}));
    if (!accepts_clocks(latch.gate, !latch.loads_high()))
      gate->fail_here("clocks must count at the level before the latching edge");
  }
  if (const Json* idle = framing.find("latch_idles"))
    latch.idles_high = idle->choice({"low", "high"}) == 1;
  latch.needs_low_clock = framing.flag_or("latch_needs_low_clock", false);
  return std::make_shared<LatchedLink>(latch);
}

}  // namespace vfdproto
