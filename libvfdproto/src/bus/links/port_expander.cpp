// Two links stacked. Each byte that the outer one carries sets the eight pins of a port, and the
// inner one reads those pins as if they were channels of a capture. The trap: one inner transfer
// may take many outer ones, or share one with others.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "bus/link.hpp"
#include "io/json.hpp"

namespace vfdproto {
namespace {

/// A channel is a bit of the port.
struct PortWiring {
  BusPins pins;
  std::optional<Pin> lamp;
};

/// The port's pins, from the outer link's transfers.
class PortFollower {
 public:
  PortFollower(const Link& outer, const ReaderSetup& setup, Diagnostics& diagnostics)
      : reader(outer.make_reader(setup, diagnostics)) {}

  /// Leaves `contents` without packets.
  const Edges& edges_of(const WireTransfer& transfer, TransferContents& contents) {
    reader->unpack(transfer, contents);
    edges_.clear();
    contents.for_each_packet([&](const TransferContents::Packet& packet, ByteSpan bytes) {
      if (packet.access != Access::command) {
        contents.remark = "read the port";
        return;
      }
      const Time byte_time = (transfer.end - transfer.start) / std::ssize(contents.listed);
      for (std::size_t i = 0; i < bytes.size(); ++i) {
        latest_ =
            std::max(latest_ + 1ns,
                     transfer.end - byte_time * static_cast<std::int64_t>(bytes.size() - 1 - i));
        edges_.push_back({latest_, {bytes[i].value_or(0), bytes[i] ? 0U : 0xFFU}});
      }
    });
    contents.packets.clear();
    contents.payload.clear();
    return edges_;
  }

  std::unique_ptr<LinkReader> reader;

 private:
  Edges edges_;
  Time latest_ = Time::min();
};

class PortReader final : public LinkReader {
 public:
  PortReader(const Link& outer, const Link& inner, const PortWiring& wiring,
             const ReaderSetup& setup, Diagnostics& diagnostics)
      : port_(outer, setup, diagnostics),
        scout_(outer, setup, unheard_),
        inner_(inner.make_reader(
            {.pins = wiring.pins, .words = setup.words, .from_reset = setup.from_reset},
            diagnostics)),
        lamp_(wiring.lamp) {}

  bool study(std::span<const Edge> edges) override {
    const EventLog& log = scout_.reader->feed(edges);
    return std::any_of(log.events().begin(), log.events().end(), [&](const BusEvent& event) {
      inner_contents_.clear();
      return event.start_seen &&
             inner_->study(scout_.edges_of(log.transfer(event), inner_contents_));
    });
  }
  void end_study() override { inner_->end_study(); }
  const EventLog& feed(std::span<const Edge> edges) override { return port_.reader->feed(edges); }
  const EventLog& finish(Time end) override { return port_.reader->finish(end); }

  void unpack(const WireTransfer& transfer, TransferContents& contents) override {
    const Edges& edges = port_.edges_of(transfer, contents);
    if (edges.empty()) return;
    follow_lamp(edges.back().levels, transfer, contents);
    const EventLog& log = inner_->feed(edges);
    for (const BusEvent& event : log.events()) {
      const WireTransfer inner = log.transfer(event);
      inner_contents_.clear();
      inner_->unpack(inner, inner_contents_);
      inner_contents_.for_each_packet([&](const TransferContents::Packet& packet, ByteSpan bytes) {
        contents.add(packet.access, bytes, inner);
      });
      if (!inner_contents_.remark.empty()) contents.remark = inner_contents_.remark;
    }
    if (contents.packets.empty() && contents.remark.empty()) contents.remark = "set the port";
  }

 private:
  void follow_lamp(Levels levels, const WireTransfer& transfer, TransferContents& contents) {
    if (!lamp_ || levels.unknown != 0) return;
    const bool lit = ((levels.high & channel_bit(lamp_->channel)) != 0) != lamp_->inverted;
    if (std::exchange(lit_, lit) != lit)
      contents.add(Access::lamp, Bytes{static_cast<std::uint8_t>(lit ? 0 : 1)}, transfer);
  }

  Diagnostics unheard_;
  PortFollower port_, scout_;
  std::unique_ptr<LinkReader> inner_;
  TransferContents inner_contents_;
  std::optional<Pin> lamp_;
  std::optional<bool> lit_;
};

class PortExpanderLink final : public Link {
 public:
  PortExpanderLink(LinkPtr outer, LinkPtr inner, const PortWiring& wiring)
      : outer_(std::move(outer)), inner_(std::move(inner)), wiring_(wiring) {
    traits_ = outer_->traits();
    traits_.has_lamp = wiring.lamp.has_value();
  }

  [[nodiscard]] std::string describe(const WordRules& words) const override {
    return formatted("{}; each byte sets a port, whose pins carry {}", outer_->describe(words),
                     inner_->describe(words));
  }
  std::unique_ptr<LinkReader> make_reader(const ReaderSetup& setup,
                                          Diagnostics& diagnostics) const override {
    return std::make_unique<PortReader>(*outer_, *inner_, wiring_, setup, diagnostics);
  }
  [[nodiscard]] std::unique_ptr<IntervalMeter> make_meter(const BusPins& pins,
                                                          const WordRules& words) const override {
    return outer_->make_meter(pins, words);
  }
  [[nodiscard]] std::optional<LinkFit> fit(const LineGuess& lines,
                                           const WordShape& shape) const override {
    return outer_->fit(lines, shape);
  }
  [[nodiscard]] Word word_of(const Bytes& listed, const WordRules& words) const override {
    return outer_->word_of(listed, words);
  }
  void draw(const Word& word, const Pace& pace, Drawing& drawing) const override {
    outer_->draw(word, pace, drawing);
  }
  [[nodiscard]] Frequency fastest_clock(const Timing& timing) const override {
    return outer_->fastest_clock(timing);
  }

  [[nodiscard]] std::vector<Word> opening(std::span<const Request> requests) const override {
    return carried(inner_->opening(requests), is_lit(requests));
  }

  [[nodiscard]] std::vector<Word> words_for(std::span<const Request> requests,
                                            const WordRules& words) const override {
    std::vector<Request> for_chip;
    std::copy_if(requests.begin(), requests.end(), std::back_inserter(for_chip),
                 [](const Request& request) { return request.access != Access::lamp; });
    if (for_chip.empty() && !requests.empty())
      return outer_->words_for(std::array{Request{{resting_port(is_lit(requests))}}}, {});
    return carried(inner_->words_for(for_chip, words), is_lit(requests));
  }

 private:
  static bool is_lit(std::span<const Request> requests) {
    return std::none_of(requests.begin(), requests.end(), [](const Request& request) {
      return request.access == Access::lamp && request.bytes.at(0) != 0;
    });
  }

  static void set(std::uint8_t& port, const std::optional<Pin>& pin, bool high) {
    if (pin)
      port = static_cast<std::uint8_t>((port & ~(1U << pin->channel)) |
                                       (high != pin->inverted ? 1U << pin->channel : 0));
  }

  [[nodiscard]] std::uint8_t resting_port(bool lit) const {
    std::uint8_t port = 0;
    for (const Role role : all_roles)
      set(port, wiring_.pins[role], inner_->traits().idles_high[role]);
    set(port, wiring_.lamp, lit);
    return port;
  }

  /// An outer word for each inner one, with a byte for each moment of its drawing.
  [[nodiscard]] std::vector<Word> carried(const std::vector<Word>& inner_words, bool lit) const {
    const Pace pace({}, inner_->traits().usual_clock);
    std::vector<Word> words;
    for (const Word& inner : inner_words) {
      Drawing drawing;
      inner_->draw(inner, pace, drawing);
      Request request;
      std::uint8_t port = resting_port(lit);
      for (std::size_t i = 0; i < drawing.strokes.size(); ++i) {
        const Drawing::Stroke& stroke = drawing.strokes[i];
        set(port, wiring_.pins[stroke.role], stroke.high);
        if (i + 1 == drawing.strokes.size() || drawing.strokes[i + 1].at != stroke.at)
          request.command.emplace_back(port);
      }
      for (Word& word : outer_->words_for({&request, 1}, {})) words.push_back(std::move(word));
      words.back().pause = inner.pause;
    }
    return words;
  }

  LinkPtr outer_, inner_;
  PortWiring wiring_;
};

LinkPtr read_byte_link(const Json& framing) {
  LinkPtr link = read_link(framing);
  if (!link->traits().bytes)
    framing["type"].fail_here("only links that carry bytes can be stacked");
  return link;
}

PortWiring read_wiring(const Json& port, const LinkTraits& inner) {
  const Names names = port.strings();
  if (names.size() > 8) port.fail_here("a port has at most 8 pins");
  PortWiring wiring;
  for (std::size_t bit = 0; bit < names.size(); ++bit) {
    const Pin pin{bit, names[bit].starts_with('!')};
    const std::string name = names[bit].substr(pin.inverted ? 1 : 0);
    const auto role = role_called(name);
    if (name == "-") continue;
    if (name != "light" && (!role || inner.pins[*role] == PinUse::unused))
      port.fail_here("{} is no pin of the inner link; name one, or \"light\", or \"-\" for none",
                     quote(name));
    if (std::exchange(role ? wiring.pins[*role] : wiring.lamp, pin))
      port.fail_here("{} appears twice; remove one", quote(name));
  }
  for (const Role role : all_roles) {
    if (inner.needs(role) && !wiring.pins[role])
      port.fail_here("the inner link needs {}; add it", name_of(role));
  }
  return wiring;
}

}  // namespace

LinkPtr port_expander_link(const Json& framing) {
  framing.allow_keys({"type", "outer", "port", "inner"});
  const LinkPtr inner = read_byte_link(framing["inner"]);
  return std::make_shared<PortExpanderLink>(read_byte_link(framing["outer"]), inner,
                                            read_wiring(framing["port"], inner->traits()));
}

}  // namespace vfdproto
