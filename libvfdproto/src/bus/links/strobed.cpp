// Bytes on rising clocks while the strobe is active. The first is a command, or else a start byte
// that stands for a parallel bus's R/W and RS. The trap: after a read command the chip drives the
// line, or a DOUT pin of its own while data stays high.
#include "bus/latch_framing.hpp"

namespace vfdproto {
namespace {

struct StrobedFormat {
  ByteLayout layout;
  LatchRules strobe;
  bool has_start_byte;
};

/// By R/W and RS, which are bits 2 and 1 of a start byte.
constexpr std::array start_byte_accesses{Access::command, Access::data, Access::status,
                                         Access::reply};
constexpr std::uint8_t start_byte_mark = 0xF8;

class StrobedReader final : public LatchReader {
 public:
  StrobedReader(const ReaderSetup& setup, StrobedFormat format, Diagnostics& diagnostics)
      : LatchReader(setup, format.strobe, {.dout_after_clock = true}, diagnostics),
        format_(format) {}

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    format_.layout.unpack(transfer.clocks, contents);
    if (format_.has_start_byte) return take_start_byte(transfer, contents);
    take_reply_from_dout(transfer, format_.layout, setup_.words, contents.listed);
    contents.add(Access::command, contents.listed, transfer);
  }

 private:
  void take_start_byte(const WireTransfer& transfer, TransferContents& contents) {
    const ByteSpan bytes = contents.listed;
    const auto start = bytes.empty() ? std::nullopt : bytes[0];
    if (!start) return;
    if ((*start & start_byte_mark) != start_byte_mark) {
      diagnostics_.report(Fault::undefined_command, transfer.end,
                          "{:02X} is no start byte (F8, FA, FC or FE), so this transfer is ignored",
                          *start);
      contents.remark = "no start byte";
      return;
    }
    for (std::size_t i = 1; i < bytes.size(); ++i)
      contents.add(start_byte_accesses.at(*start >> 1 & 3), bytes.subspan(i, 1), transfer);
  }

  StrobedFormat format_;
};

class StrobedLink final : public Link {
 public:
  explicit StrobedLink(StrobedFormat format) : format_(format) {
    traits_.require({Role::clk, Role::data}, true);
    traits_.require({Role::latch}, format.strobe.idles_high);
    traits_.idles_high[Role::dout] = true;
    traits_.pins[Role::reset] = PinUse::optional;
    traits_.gate = format.strobe.gate;
    traits_.bytes = format.layout;
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return formatted(
        "bytes, {} bit first, on rising clocks while the strobe is {}; the first is a {}",
        format_.layout.low_bit_first ? "low" : "high", format_.strobe.idles_high ? "low" : "high",
        format_.has_start_byte ? "start byte" : "command");
  }

  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& words) const override {
    if (!format_.has_start_byte) return Link::words_for(requests, words);
    std::vector<Word> result;
    for (const Request& request : requests) {
      for (const auto& byte : request.command)
        result.push_back(word_of({start_byte_mark, byte}, words));
      for (const auto& byte : request.bytes)
        result.push_back(word_of({start_byte_mark | 2, byte}, words));
    }
    return result;
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<StrobedReader>(setup, format_, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return std::make_unique<LatchMeter>(pins, words, format_.strobe, !format_.layout.low_bit_first);
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    draw_under_strobe(word, pace, format_.strobe.idles_high, drawing);
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    const FrameLine* frame = lines.frame;
    if (frame == nullptr || frame->by_edge_alone ||
        frame->clocks_while_high == format_.strobe.idles_high)
      return std::nullopt;
    const auto whole =
        std::count_if(frame->words.begin(), frame->words.end(),
                      [](const FrameLine::Word& word) { return word.clocks % 8 == 0; });
    if (2 * whole <= std::ssize(frame->words)) return std::nullopt;
    return LinkFit{.pins = lines.serial_pins(),
                   .score = (0.85 + 0.15 * lines.data->score) * (0.9 + 0.1 * frame->purity),
                   .reason = "under the strobe"};
  }

 private:
  StrobedFormat format_;
};

}  // namespace

LinkPtr strobed_link(const Json& framing) {
  allow_serial_keys(framing, {"first_bit", "strobe", "start_byte"});
  const auto is_high = [&](std::string_view key) {
    return framing.find(key) != nullptr && framing[key].choice({"low", "high"}) == 1;
  };
  const LatchRules strobe = is_high("strobe")
                                ? LatchRules{LatchRules::Action::falling, ClockGate::high}
                                : LatchRules{.gate = ClockGate::low, .idles_high = true};
  return std::make_shared<StrobedLink>(StrobedFormat{
      {.low_bit_first = !is_high("first_bit")}, strobe, framing.flag_or("start_byte", false)});
}

}  // namespace vfdproto
