// Bytes, low bit first, on rising clocks while the strobe is low. The first is a command. The trap:
// after a read command the chip drives the line, or a DOUT pin of its own while data stays high.
#include "bus/latch_framing.hpp"

namespace vfdproto {
namespace {

constexpr ByteLayout layout{.low_bit_first = true};
constexpr LatchRules strobe{.gate = ClockGate::low, .idles_high = true};

class StrobedReader final : public LatchReader {
 public:
  StrobedReader(const ReaderSetup& setup, Diagnostics& diagnostics)
      : LatchReader(setup, strobe, {.dout_after_clock = true}, diagnostics) {}

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    layout.unpack(transfer.clocks, contents);
    take_reply_from_dout(transfer, layout, setup_.words, contents.listed);
    contents.add(Access::command, contents.listed, transfer);
  }
};

class StrobedLink final : public Link {
 public:
  StrobedLink() {
    traits_.require({Role::clk, Role::data, Role::latch}, true);
    traits_.idles_high[Role::dout] = true;
    traits_.gate = strobe.gate;
    traits_.bytes = layout;
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return "bytes, low bit first, on rising clocks while the strobe is low; the first is a command";
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<StrobedReader>(setup, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return std::make_unique<LatchMeter>(pins, words, strobe);
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    drawing.set(Time(0), Role::latch, false);
    Time at = pace.wait[Limit::latch_to_clock];
    bool data = true;
    for (std::size_t i = 0; i < word.clocks.size(); ++i) {
      if (i == word.reply_from) at += pace.wait[Limit::read_wait];
      drawing.set(at, Role::clk, false);
      if (((word.clocks[i] & data_high) != 0) != data) drawing.set(at, Role::data, data = !data);
      if (i >= word.reply_from) drawing.set(at, Role::dout, (word.clocks[i] & dout_high) != 0);
      drawing.set(at + pace.half, Role::clk, true);
      at += 2 * pace.half;
    }
    drawing.effect = at += pace.wait[Limit::clock_to_latch] - pace.half;
    for (const Role role : {Role::latch, Role::data, Role::dout}) drawing.set(at, role, true);
    drawing.length = at + std::max(pace.wait[Limit::latch_width], 2 * pace.half);
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    const FrameLine* frame = lines.frame;
    if (frame == nullptr || frame->by_edge_alone || frame->clocks_while_high) return std::nullopt;
    const auto whole =
        std::count_if(frame->words.begin(), frame->words.end(),
                      [](const FrameLine::Word& word) { return word.clocks % 8 == 0; });
    if (2 * whole <= std::ssize(frame->words)) return std::nullopt;
    return LinkFit{.pins = lines.serial_pins(),
                   .score = (0.85 + 0.15 * lines.data->score) * (0.9 + 0.1 * frame->purity),
                   .reason = "under the strobe"};
  }
};

}  // namespace

LinkPtr strobed_link(const Json& framing) {
  allow_serial_keys(framing);
  return std::make_shared<StrobedLink>();
}

}  // namespace vfdproto
