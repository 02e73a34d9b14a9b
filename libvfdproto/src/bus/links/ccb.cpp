// Sanyo's CCB: an address of eight bits while CE is low, low bit first, then a frame while it is
// high. The traps: a reader that looks only inside the select never sees the address; tuners share
// the bus; a short frame aligns to its end; and a key read has one dummy bit if the clock rests
// low.
//
// The chip's table gets 00 and the data bits as bytes with D1 on top; 80 and eight control bits;
// and C2 and the keys, with the first in the lowest bit. Listed bytes are in wire order, high bit
// first.
#include <deque>
#include <numeric>

#include "base/strings.hpp"
#include "bus/latch_framing.hpp"
#include "bus/line_survey.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

constexpr ByteLayout ccb_bytes;
constexpr LatchRules chip_enable{LatchRules::Action::falling, ClockGate::high};
constexpr std::uint8_t data_command = 0x00, control_command = 0x80, keys_command = 0xC2;
constexpr std::size_t address_bits = 8, tag_bits = 2, key_bits = 30;

struct CcbFormat {
  std::uint8_t address;  ///< In wire order. The next one reads the keys.
  std::size_t frame_bits;
  std::vector<std::size_t>
      data_bits;           ///< Of each frame. If there are several, the last two bits number them.
  std::size_t control_at;  ///< In the first frame.

  [[nodiscard]] std::uint8_t keys_address() const {
    return reversed_bits(static_cast<std::uint8_t>(reversed_bits(address) + 1));
  }
  [[nodiscard]] std::size_t bits_before(std::size_t frame) const {
    return std::accumulate(data_bits.data(), data_bits.data() + frame, std::size_t{0});
  }
  [[nodiscard]] std::size_t ram_bytes() const { return (bits_before(data_bits.size()) + 7) / 8; }
};

class CcbReader final : public SerialReader {
 public:
  CcbReader(const ReaderSetup& setup, CcbFormat format, Diagnostics& diagnostics)
      : SerialReader(setup, {.dout_after_clock = true}, diagnostics),
        format_(std::move(format)),
        data_(format_.bits_before(format_.data_bits.size()), data_unknown) {
    data_.resize(8 * format_.ram_bytes(), 0);
  }

  const EventLog& feed(std::span<const Edge> edges) override {
    return read_edges(edges, pins_[Role::latch], [this](Time time, ChannelMask changed) {
      // A clock in the sample of CE's edge belongs to what came before it.
      if (rose(Role::clk, changed)) clock(time);
      if ((changed & pins_[Role::latch]) == 0) return;
      take_waiting_bit();
      is_high(Role::latch) ? open(time) : close(time);
    });
  }

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    ccb_bytes.unpack(transfer.clocks, false, contents.listed);
    const int address =
        contents.listed.empty() || !contents.listed[0] ? -1 : contents.listed[0].value_or(0);
    const bool reads = address == format_.keys_address() && setup_.words.replies_on_dout;
    contents.for_other_device = address != format_.address && !reads;
    if (contents.for_other_device || transfer.ending != Ending::framed) return;
    contents.lists_bits = !reads && transfer.clocks.size() % 8 != 0;
    reads ? read_keys(transfer, contents) : take_frame(transfer, contents);
  }

 private:
  void open(Time time) {
    log_.begin(time, address_.size() == address_bits);
    for (const ClockSample sample : address_) log_.add_clock(sample);
    Bytes address;
    ccb_bytes.unpack(log_.held_clocks(), false, address);
    skips_dummy_ = !is_high(Role::clk) && address == Bytes{format_.keys_address()};
    address_.clear();
  }

  void close(Time time) {
    if (log_.is_open()) log_.end(time, Ending::framed);
  }

  void take_bit(Time time, ClockSample sample) override {
    if (!log_.is_open()) {
      address_.push_back(sample);
      if (address_.size() > address_bits) address_.pop_front();
    } else if (!std::exchange(skips_dummy_, false)) {
      log_.add_clock(sample);
      if (log_.held() == limits::transfer_clocks) log_.end(time, Ending::overflow);
    }
  }

  void regain_sight(Time time, bool /*at_start*/) override {
    address_.clear();
    if (is_high(Role::latch)) log_.begin(time, false);
  }

  void take_frame(const WireTransfer& transfer, TransferContents& contents) {
    const auto sent = transfer.clocks.subspan(address_bits);
    std::vector<ClockSample> frame(format_.frame_bits, data_unknown);
    std::copy_n(sent.rbegin(), std::min(sent.size(), frame.size()), frame.rbegin());
    const bool is_tagged = format_.data_bits.size() > 1;
    const std::size_t number =
        is_tagged ? 2U * (frame.end()[-2] & data_high) + (frame.back() & data_high) : 0;
    if (sent.size() > frame.size() || (is_tagged && sent.size() < frame.size())) {
      diagnostics_.report(sent.size() > frame.size() ? Fault::long_word : Fault::short_word,
                          transfer.end,
                          "a frame has {}, where the chip takes {}; the last ones count",
                          counted(sent.size(), "bit"), frame.size());
    }
    if (number >= format_.data_bits.size() ||
        (is_tagged && ((frame.end()[-2] | frame.back()) & data_unknown) != 0)) {
      diagnostics_.report(
          Fault::undefined_command, transfer.end,
          "the last two bits of this frame number none of the chip's, so it is ignored");
      contents.remark = "undefined frame";
      return;
    }
    std::copy_n(frame.begin(), format_.data_bits[number], &data_[format_.bits_before(number)]);
    const auto add = [&](std::uint8_t command, std::span<const ClockSample> bits) {
      Bytes bytes;
      ccb_bytes.unpack(bits, false, bytes);
      bytes.emplace(bytes.begin(), command);
      contents.add(Access::command, bytes, transfer);
    };
    add(data_command, data_);
    // Data bits that share the control byte's place may be unknown, and do not count.
    std::fill_n(frame.begin(), format_.data_bits[number], 0);
    if (number == 0) add(control_command, std::span(frame).subspan(format_.control_at, 8));
  }

  static void read_keys(const WireTransfer& transfer, TransferContents& contents) {
    const auto reply = transfer.clocks.subspan(address_bits);
    if (reply.size() < key_bits || (reply.front() & dout_unknown) != 0) {
      contents.remark =
          reply.size() < key_bits ? "read keys, but too few" : "read keys; DO was not captured";
      return;
    }
    const auto address = contents.listed[0];
    ccb_bytes.unpack(transfer.clocks, true, contents.listed);
    contents.listed[0] = address;
    std::vector<ClockSample> keys(reply.begin(), reply.begin() + key_bits);
    keys.resize(32, 0);
    Bytes bytes;
    ByteLayout{.low_bit_first = true}.unpack(keys, true, bytes);
    bytes.emplace(bytes.begin(), keys_command);
    contents.add(Access::command, bytes, transfer);
  }

  CcbFormat format_;
  std::deque<ClockSample> address_;  ///< The last clocks under a low CE.
  std::vector<ClockSample> data_;    ///< From D1 on, as all frames so far have left it.
  bool skips_dummy_ = false;
};

class CcbLink final : public Link {
 public:
  explicit CcbLink(CcbFormat format) : format_(std::move(format)) {
    traits_.require({Role::clk, Role::data}, true);
    traits_.require({Role::latch}, false);
    traits_.idles_high[Role::dout] = true;
    traits_.gate = chip_enable.gate;
    traits_.bytes = ccb_bytes;
    traits_.has_address = true;
    traits_.sends_all_or_nothing = true;
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return formatted("CCB at address {:02X}: {} of {} bits", reversed_bits(format_.address),
                     counted(format_.data_bits.size(), "frame"), format_.frame_bits);
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<CcbReader>(setup, format_, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(
      const BusPins& pins, const WordRules& /*words*/) const override {
    return std::make_unique<LatchMeter>(pins, WordRules(), chip_enable);
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    if (lines.frame == nullptr || !lines.frame->clocks_while_high) return std::nullopt;
    return LinkFit{.pins = lines.serial_pins(), .score = 1, .reason = "to its address"};
  }

  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& words) const override {
    Bytes ram(format_.ram_bytes()), keys;
    std::optional<std::uint8_t> control;
    for (const Request& request : requests) {
      const std::uint8_t command = request.command[0].value_or(0);
      if (command == control_command) control = request.command.back();
      if (command == keys_command) keys = request.bytes;
      if (command < ram.size())
        std::copy_n(request.bytes.begin(), std::min(request.bytes.size(), ram.size() - command),
                    ram.begin() + command);
    }
    std::vector<Word> result;
    for (std::size_t number = 0; !requests.empty() && number < format_.data_bits.size(); ++number)
      result.push_back(frame_of(number, ccb_bytes.pack(ram), control.value_or(0)));
    if (keys.empty()) return result;
    for (auto& byte : keys) byte = reversed_bits(byte.value_or(0));
    keys.emplace(keys.begin(), format_.keys_address());
    result.push_back(word_of(keys, words));
    return result;
  }

  [[nodiscard]] Word word_of(const Bytes& listed, const WordRules& /*words*/) const override {
    const bool reads = !listed.empty() && listed[0] == format_.keys_address();
    return ccb_bytes.pack(listed, reads ? 1 : SIZE_MAX, reads);
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    draw_under_strobe(word, pace, false, drawing, address_bits);
  }

 private:
  [[nodiscard]] Word frame_of(std::size_t number, const Word& data, std::uint8_t control) const {
    Word word = ccb_bytes.pack({format_.address});
    word.clocks.resize(address_bits + format_.frame_bits, dout_unknown);
    const std::span<ClockSample> frame = std::span(word.clocks).subspan(address_bits);
    std::copy_n(&data.clocks[format_.bits_before(number)], format_.data_bits[number],
                frame.begin());
    for (std::size_t bit = 0; number == 0 && bit < 8; ++bit)
      frame[format_.control_at + bit] |= control >> (7 - bit) & 1;
    for (std::size_t bit = 0; bit < tag_bits; ++bit)
      frame[frame.size() - 1 - bit] |= number >> bit & 1;
    return word;
  }

  CcbFormat format_;
};

}  // namespace

LinkPtr ccb_link(const Json& framing) {
  framing.allow_keys({"type", "address", "frame_bits", "data_bits", "control_from"});
  CcbFormat format{reversed_bits(static_cast<std::uint8_t>(framing["address"].count(0, 254))),
                   framing["frame_bits"].count(8, 1024)};
  const Json& counts = framing["data_bits"];
  for (const Json& count : counts.list())
    format.data_bits.push_back(count.count(1, format.frame_bits - tag_bits));
  if (format.data_bits.empty() || format.data_bits.size() > 1U << tag_bits)
    counts.fail_here("list one to four frames");
  format.control_at = framing["control_from"].count(1, format.frame_bits - 7) - 1;
  return std::make_shared<CcbLink>(std::move(format));
}

}  // namespace vfdproto
