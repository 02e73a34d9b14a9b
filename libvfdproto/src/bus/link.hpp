// A link is one way of putting transfers on wires. Each is a file in bus/links/, and is listed in
// link_types.cpp. The rest of the library knows links only through this header.
#pragma once

#include <bitset>
#include <memory>

#include "bus/drawing.hpp"
#include "bus/event_log.hpp"
#include "bus/link_fit.hpp"
#include "io/json.hpp"

namespace vfdproto {

/// The encoder draws a `usual` pin, but a capture may lack it.
enum class PinUse : std::uint8_t { unused, optional, usual, required };

/// The latch level at which a chip accepts clocks.
enum class ClockGate : std::uint8_t { any, low, high };

constexpr bool accepts_clocks(ClockGate gate, bool latch_high) {
  return gate == ClockGate::any || latch_high == (gate == ClockGate::high);
}

struct LinkTraits {
  ByRole<PinUse> pins;
  ByRole<bool> idles_high;
  Role clock = Role::clk;
  /// The line by which a chip tells its own words from those for others on the same clock.
  Role selector = Role::latch;
  ClockGate gate = ClockGate::any;
  std::optional<ByteLayout> bytes;    ///< Empty if it carries the bits of a shift register.
  std::size_t start_bits = 0;         ///< With one, a word's last clock loads it.
  Frequency usual_clock{250e3};       ///< Slow enough for long wires and filtered modules.
  bool has_address = false;           ///< So others of its kind can share all its lines.
  bool has_lamp = false;              ///< It switches a backlight by itself.
  bool sends_all_or_nothing = false;  ///< A word cannot change one thing alone.

  [[nodiscard]] bool needs(Role role) const { return pins[role] == PinUse::required; }
  [[nodiscard]] bool draws(Role role) const { return pins[role] >= PinUse::usual; }
  void require(std::initializer_list<Role> roles, bool idle_high) {
    for (const Role role : roles) {
      pins[role] = PinUse::required;
      idles_high[role] = idle_high;
    }
  }
};

/// What a link must know of the chips behind it.
struct WordRules {
  std::size_t clocks = 0;          ///< The length of a shift register's word, with any start bit.
  std::bitset<256> read_commands;  ///< The chip answers these within the same transfer.
  bool replies_on_dout = false;
};

struct ReaderSetup {
  BusPins pins;
  WordRules words;
  Time sample_delay{0};
  bool from_reset = false;
  bool reverse_bytes = false;  ///< The edges stand for a byte table that was read high bit first.
  bool shares_latch = false;   ///< A longer word beside it may add clocks ahead of its own.
  bool shares_clock = false;   ///< Clocks outside a word are another bus's, and no fault.
};

/// Edges to transfers. It knows the framing and nothing of what the bits mean.
class LinkReader {
 public:
  virtual ~LinkReader() = default;

  /// Shows the start of the capture, a piece at a time, to a link that must find its step first.
  /// True once it has seen enough. After end_study(), feed() gets the same edges again.
  virtual bool study(std::span<const Edge> /*edges*/) { return true; }
  virtual void end_study() {}

  /// Each replaces the events of the call before.
  virtual const EventLog& feed(std::span<const Edge> edges) = 0;
  virtual const EventLog& finish(Time end) = 0;

  /// On a link that carries bytes: adds those of each transfer in turn to empty `contents`.
  virtual void unpack(const WireTransfer& /*transfer*/, TransferContents& /*contents*/) {}
};

class IntervalSink {
 public:
  virtual ~IntervalSink() = default;
  virtual void add(Limit limit, Time start, Time end) = 0;

  void since(Limit limit, std::optional<Time> start, Time end) {
    if (start) add(limit, *start, end);
  }
};

/// Finds the intervals that lint judges. Clocks that the chip ignores do not count.
class IntervalMeter {
 public:
  virtual ~IntervalMeter() = default;
  /// Returns how many clocks the chip took.
  virtual std::size_t feed(std::span<const Edge> edges, IntervalSink& sink) = 0;
};

class Link {
 public:
  virtual ~Link() = default;

  [[nodiscard]] const LinkTraits& traits() const { return traits_; }
  /// The wire format in a sentence.
  [[nodiscard]] virtual std::string describe(const WordRules& words) const = 0;

  [[nodiscard]] virtual std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                                                Diagnostics& diagnostics) const = 0;
  [[nodiscard]] virtual std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                                  const WordRules& words) const = 0;
  /// Empty if these lines cannot be this link.
  [[nodiscard]] virtual std::optional<LinkFit> fit(const LineGuess& lines,
                                                   const WordShape& shape) const = 0;

  /// What brings a chip in any state into step, ahead of the first `requests`.
  [[nodiscard]] virtual std::vector<Word> opening(std::span<const Request> /*requests*/) const {
    return {};
  }
  [[nodiscard]] virtual std::vector<Word> words_for(std::span<const Request> requests,
                                                    const WordRules& words) const;
  /// The word for listed bytes. Without a byte layout they are taken high bit first.
  [[nodiscard]] virtual Word word_of(const Bytes& listed, const WordRules& words) const;
  /// Fills in an empty `drawing`.
  virtual void draw(const Word& word, const Pace& pace, Drawing& drawing) const = 0;
  /// The fastest clock at which draw() keeps every limit.
  [[nodiscard]] virtual Frequency fastest_clock(const Timing& timing) const;

 protected:
  LinkTraits traits_;
};

using LinkPtr = std::shared_ptr<const Link>;

/// From the "framing" of a chip file.
LinkPtr read_link(const Json& framing);

/// True if chips on these two can be one cascade.
bool frame_alike(const Link& link, const Link& other);

}  // namespace vfdproto
