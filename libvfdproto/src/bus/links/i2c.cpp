// Bytes between a start and a stop, high bit first, each acknowledged. The first is a 7-bit address
// and a read bit. The traps: other devices share the wires; hosts probe addresses with empty
// transfers; and the host withholds the last acknowledge of a read, which is no fault.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/start_stop_framing.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

constexpr ByteLayout i2c_bytes{.acknowledged = true};
using Addresses = std::vector<std::uint8_t>;

/// How the bytes after the address make commands.
enum class Dialect {
  plain,               ///< One command, with its data.
  command_as_address,  ///< The address byte itself is the command.
  registers,           ///< A pointer to one of eight, then a value for each from there on.
  continued,           ///< Commands for as long as their top bit is set, then data.
};

class I2cReader final : public StartStopReader {
 public:
  I2cReader(const ReaderSetup& setup, Addresses addresses, Dialect dialect,
            Diagnostics& diagnostics)
      : StartStopReader(setup, i2c_bytes, diagnostics),
        addresses_(std::move(addresses)),
        dialect_(dialect) {}

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    i2c_bytes.unpack(transfer.clocks, contents);
    const Bytes& bytes = contents.listed;
    const auto first = bytes.empty() ? std::nullopt : bytes[0];
    const auto address = static_cast<std::uint8_t>(first.value_or(0) >> 1);
    // An address that had no level could be anyone's, so it is left for the engine to report.
    if (!bytes.empty() && !first) return;
    contents.for_other_device = !first || !contains(addresses_, address);
    if (contents.for_other_device) return;

    const bool reads = (*first & 1) != 0;
    contents.unacknowledged = i2c_bytes.unacknowledged(transfer.clocks, reads ? 1 : bytes.size());
    if (contents.unacknowledged == 0U && (reads || bytes.size() == 1)) {
      contents.remark = formatted("no answer at address {:02X}", address);
      if (address != in_use_) contents.unacknowledged.reset();
    } else if (bytes.size() == 1) {
      contents.remark = formatted("probe address {:02X}", address);
    } else if (dialect_ == Dialect::command_as_address) {
      contents.add(Access::command, bytes, transfer);
    } else {
      note_use_of(address, transfer.end);
      const ByteSpan rest = ByteSpan(bytes).subspan(1);
      reads ? contents.add(Access::reply, rest, transfer) : add_commands(rest, transfer, contents);
    }
  }

 private:
  void add_commands(ByteSpan bytes, const WireTransfer& transfer,
                    TransferContents& contents) const {
    if (dialect_ == Dialect::plain || !bytes[0]) {
      contents.add(Access::command, bytes, transfer);
    } else if (dialect_ == Dialect::registers) {
      if (bytes.size() == 1)
        contents.remark = formatted("point at register {}", bytes[0].value_or(0) % 8);
      for (std::size_t i = 1; i < bytes.size(); ++i) {
        const auto pointer = static_cast<std::uint8_t>((bytes[0].value_or(0) + i - 1) % 8);
        contents.add(Access::command, Bytes{pointer, bytes[i]}, transfer);
      }
    } else {
      for (bool more = true; more && !bytes.empty(); bytes = bytes.subspan(1)) {
        contents.add(Access::command, bytes.first(1), transfer);
        more = bytes[0].value_or(0) >= 0x80;
      }
      contents.add(Access::data, bytes, transfer);
    }
  }

  void note_use_of(std::uint8_t address, Time time) {
    const std::uint8_t before = std::exchange(in_use_, address).value_or(address);
    if (before == address || std::exchange(warned_, true)) return;
    diagnostics_.report(Fault::assumption, time,
                        "addresses {0:02X} and {1:02X} are both taken to be this one chip; if they "
                        "are two, pick one with --option address=0x{0:02X}",
                        before, address);
  }

  Addresses addresses_;
  Dialect dialect_;
  std::optional<std::uint8_t> in_use_;
  bool warned_ = false;
};

class I2cLink final : public Link {
 public:
  I2cLink(Addresses addresses, Dialect dialect)
      : addresses_(std::move(addresses)), dialect_(dialect) {
    traits_.require({Role::clk, Role::data}, true);
    traits_.selector = Role::data;
    traits_.bytes = i2c_bytes;
    traits_.has_address = true;
    traits_.usual_clock = {100e3};
  }

  [[nodiscard]] std::string describe(const WordRules& /*words*/) const override {
    return "I2C, at address " + format_bytes({addresses_.begin(), addresses_.end()});
  }
  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<I2cReader>(setup, addresses_, dialect_, diagnostics);
  }
  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(
      const BusPins& pins, const WordRules& /*words*/) const override {
    return std::make_unique<StartStopMeter>(pins, WordRules(), i2c_bytes.clocks_per_byte());
  }
  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& /*shape*/) const override {
    return fit_start_and_stop(lines);
  }

  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& words) const override {
    if (dialect_ == Dialect::command_as_address) return Link::words_for(requests, words);
    std::vector<Word> result;
    const auto add = [&](int read_bit, Bytes bytes) {
      bytes.emplace(bytes.begin(), static_cast<std::uint8_t>(addresses_.front() << 1 | read_bit));
      result.push_back(word_of(bytes, words));
    };
    for (const Request& request : requests) {
      const bool reads = request.access == Access::reply;
      add(0, reads ? request.command : request.joined());
      if (reads) add(1, request.bytes);
    }
    return result;
  }

  [[nodiscard]] Word word_of(const Bytes& listed, const WordRules& /*words*/) const override {
    Word word = i2c_bytes.pack(listed);
    if (listed.size() > 1 && (listed[0].value_or(0) & 1) != 0) word.clocks.back() |= data_high;
    return word;
  }

  // At its top speed, the clock must be low for more than half of each period.
  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    const Time low = std::clamp(pace.timing[Limit::clock_low].time, pace.half, pace.half * 6 / 5);
    draw_between_start_and_stop(word, pace, low, 2 * pace.half - low, drawing);
  }
  [[nodiscard]] Frequency fastest_clock(const Timing& timing) const override {
    const Time low = timing[Limit::clock_low].time;
    return rate_of(std::max({timing[Limit::clock_period].time, low + timing[Limit::clock_high].time,
                             low * 5 / 3, 4ns}));
  }

 private:
  Addresses addresses_;  ///< The encoder uses the first.
  Dialect dialect_;
};

}  // namespace

LinkPtr i2c_link(const Json& framing) {
  framing.allow_keys({"type", "addresses", "address", "dialect"});
  Addresses addresses = framing["addresses"].hex_runs();
  if (*std::max_element(addresses.begin(), addresses.end()) > 0x7F)
    framing["addresses"].fail_here("an address has 7 bits; leave out the read bit");
  if (const Json* chosen = framing.find("address")) {
    const auto address = static_cast<std::uint8_t>(chosen->count(0, 255));
    if (!contains(addresses, address)) {
      chosen->fail_here("this chip has no address 0x{:02X}; give one of {} in hex, as in 0x{:02X}",
                        address, format_bytes({addresses.begin(), addresses.end()}),
                        addresses.front());
    }
    addresses = {address};
  }
  const Json* dialect = framing.find("dialect");
  const Names dialects{"plain", "command-as-address", "registers", "continued"};
  return std::make_shared<I2cLink>(
      std::move(addresses),
      static_cast<Dialect>(dialect != nullptr ? dialect->choice(dialects) : 0));
}

}  // namespace vfdproto
