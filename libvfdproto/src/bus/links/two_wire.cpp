// Bytes between a start and a stop. It looks like I2C, but there is no address and bytes go low bit
// first. The trap: who acknowledges a reply is not documented, so only the host's bytes are
// checked.
#include "bus/start_stop_framing.hpp"

namespace vfdproto {
namespace {

class TwoWireReader final : public StartStopReader {
 public:
  using StartStopReader::StartStopReader;

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    Bytes& bytes = contents.listed;
    layout_.unpack(transfer.clocks, contents);
    take_reply_from_dout(transfer, layout_, setup_.words, bytes);
    const bool reads = !bytes.empty() && setup_.words.read_commands[bytes[0].value_or(0)];
    contents.unacknowledged = layout_.unacknowledged(transfer.clocks, reads ? 1 : bytes.size());
    contents.add(Access::command, bytes, transfer);
  }
};

class TwoWireLink final : public Link {
 public:
  explicit TwoWireLink(bool acknowledged)
      : layout_{.low_bit_first = true, .acknowledged = acknowledged} {
    traits_.require({Role::clk, Role::data}, true);
    traits_.idles_high[Role::dout] = true;
    traits_.selector = Role::data;
    traits_.bytes = layout_;
    traits_.usual_clock = {50e3};
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return formatted("bytes, low bit first, between a start and a stop{}; the first is a command",
                     layout_.acknowledged ? ", each acknowledged" : "");
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<TwoWireReader>(setup, layout_, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return std::make_unique<StartStopMeter>(pins, words, layout_.clocks_per_byte());
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    const Time half =
        word.reply_from < word.clocks.size() ? pace.wait[Limit::read_period] : pace.half;
    draw_between_start_and_stop(word, pace, half, half, drawing);
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    return fit_start_and_stop(lines);
  }

 private:
  ByteLayout layout_;
};

}  // namespace

LinkPtr two_wire_link(const Json& framing) {
  allow_serial_keys(framing);
  return std::make_shared<TwoWireLink>(framing.flag_or("acknowledge", false));
}

}  // namespace vfdproto
