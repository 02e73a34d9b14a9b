// Bit fields on rising clocks while the select is low, as on Holtek's LCD controllers. Three bits
// open a transfer: 100 for commands of eight bits and a spare, or 101 for a 6-bit address and then
// nibbles. The traps: a nibble alone goes low bit first; and hosts with a byte-wide port pad their
// transfers.
//
// A command reaches the chip's table as its code, and a write as C0, the address, and a byte a
// nibble.
#include <map>
#include "bus/latch_framing.hpp"
#include "bus/line_survey.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

constexpr LatchRules select_line{.gate = ClockGate::low, .idles_high = true};
constexpr unsigned command_mode = 0b100, write_mode = 0b101, read_mode = 0b110;
constexpr std::uint8_t write_command = 0xC0;

/// Takes a field off the front of `clocks`. Empty if one of its bits had no level.
std::optional<std::uint8_t> take_field(std::span<const ClockSample>& clocks, std::size_t bits) {
  unsigned value = 0;
  ClockSample seen = 0;
  for (const ClockSample clock : clocks.first(bits)) {
    value = value << 1 | (clock & data_high);
    seen |= clock;
  }
  clocks = clocks.subspan(bits);
  return (seen & data_unknown) != 0 ? std::nullopt
                                    : std::optional(static_cast<std::uint8_t>(value));
}

void add_field(Word& word, unsigned value, std::size_t bits) {
  while (bits-- > 0)
    word.clocks.push_back(static_cast<ClockSample>(dout_unknown | (value >> bits & 1)));
}

void pad_to_bytes(Word& word) { add_field(word, 0, (8 - word.clocks.size() % 8) % 8); }

class BitFieldReader final : public LatchReader {
 public:
  BitFieldReader(const ReaderSetup& setup, Diagnostics& diagnostics)
      : LatchReader(setup, select_line, {}, diagnostics) {}

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    std::span<const ClockSample> clocks = transfer.clocks;
    ByteLayout().unpack(clocks, false, contents.listed);
    contents.lists_bits = clocks.size() % 8 != 0;
    const unsigned mode = clocks.size() >= 9 ? take_field(clocks, 3).value_or(0) : 0;
    if (mode == command_mode && clocks.size() >= 9) {
      for (; clocks.size() >= 9; clocks = clocks.subspan(1))
        contents.add(Access::command, Bytes{take_field(clocks, 8)}, transfer);
    } else if (mode == write_mode) {
      Bytes bytes{write_command, take_field(clocks, 6)};
      while (clocks.size() >= 4) {
        bytes.push_back(take_field(clocks, 4));
        if (auto& nibble = bytes.back()) nibble = reversed_bits(*nibble) >> 4;
      }
      contents.add(Access::command, bytes, transfer);
    } else if (mode == read_mode) {
      contents.remark = "read";
    } else {
      diagnostics_.report(
          Fault::undefined_command, transfer.end,
          "this transfer is no whole command (100), write (101) or read (110), so it is ignored");
      contents.remark = "undefined";
    }
  }
};

class BitFieldLink final : public Link {
 public:
  BitFieldLink() {
    traits_.require({Role::clk, Role::data, Role::latch}, true);
    traits_.gate = select_line.gate;
    traits_.bytes = ByteLayout();
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return "bit fields on rising clocks while the select is low: 100 and commands, or 101, an "
           "address and nibbles";
  }

  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<BitFieldReader>(setup, diagnostics);
  }

  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(
      const BusPins& pins, const WordRules& /*words*/) const override {
    return std::make_unique<LatchMeter>(pins, WordRules(), select_line);
  }

  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    const FrameLine* frame = lines.frame;
    if (frame == nullptr || frame->by_edge_alone || frame->clocks_while_high) return std::nullopt;
    // A shift register's words, which are all of one length, often start with 100 or 101 too.
    std::map<std::size_t, std::size_t> lengths;
    for (const FrameLine::Word& word : frame->words) ++lengths[word.clocks];

    const auto is_sole_length = [&](const auto& entry) {
      return 10 * entry.second >= 9 * frame->words.size() && entry.first % 4 != 1;
    };
    if (std::any_of(lengths.begin(), lengths.end(), is_sole_length)) return std::nullopt;
    return LinkFit{.pins = lines.serial_pins(),
                   .score = (0.85 + 0.15 * lines.data->score) * (0.9 + 0.1 * frame->purity),
                   .reason = "under the select"};
  }

  /// Each word is whole bytes. After an odd number of nibbles, the padding is too short to be
  /// another.
  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& /*words*/) const override {
    std::vector<Word> words;
    for (const Request& request : requests) {
      if (request.command[0] != write_command) {
        add_field(words.emplace_back(), command_mode << 8 | request.command[0].value_or(0), 11);
      }
      for (std::size_t i = 0; i < request.bytes.size(); ++i) {
        const std::uint8_t nibble = request.bytes[i].value_or(0);
        if (nibble > 0x0F)
          fail("an address of this chip holds four bits, so {:02X} is too large; correct the ram",
               nibble);
        if (i == 0 || (i % 2 == 1 && i + 1 == request.bytes.size())) {
          if (i > 0) pad_to_bytes(words.back());
          add_field(words.emplace_back(),
                    write_mode << 6 | static_cast<unsigned>(request.command.back().value_or(0) + i),
                    9);
        }
        add_field(words.back(), reversed_bits(nibble) >> 4, 4);
      }
      if (!words.empty()) pad_to_bytes(words.back());
    }
    return words;
  }

  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    draw_under_strobe(word, pace, true, drawing);
  }
};

}  // namespace

LinkPtr bit_fields_link(const Json& framing) {
  framing.allow_keys({"type"});
  return std::make_shared<BitFieldLink>();
}

}  // namespace vfdproto
