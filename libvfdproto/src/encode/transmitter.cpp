#include "encode/transmitter.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/probed_board.hpp"
#include "capture/channel_lookup.hpp"
#include "encode/raw_transfer.hpp"

namespace vfdproto {
namespace {

/// Words go out one bus at a time, so no bus may take another's word for its own.
void check_shared_lines(const BoardModel& board, const Bus& bus, const Bus& other) {
  const auto refuse = [&](Role role, std::string_view because) {
    fail(
        "{} and {} share {} and {}, so their waveform cannot be written; give each its own "
        "channel, or use -f hex, bits, json or c",
        board.head(bus).name, board.head(other).name, without_inversion(bus.pins[role]), because);
  };
  const auto idles_high = [](const Bus& each, Role role) {
    return each.link->traits().idles_high[role] != each.pins[role].starts_with('!');
  };
  for (const Role role : {Role::clk, Role::latch}) {
    if (share_pin(bus, other, role) && idles_high(bus, role) != idles_high(other, role))
      refuse(role, "rest it at opposite levels");
  }
  const Role selector = bus.link->traits().selector;
  if (!share_pin(bus, other, selector)) return;
  if (share_pin(bus, other, Role::clk)) refuse(selector, "their clock");
  if (selector == Role::latch && board.head(bus).chip.is_cleared_by_load())
    refuse(selector, "a load clears the register");
}

}  // namespace

Transmitter::Transmitter(const BoardModel& board, const EncodeSinks& sinks,
                         Diagnostics& diagnostics)
    : board_(board), sinks_(sinks), simulation_(board, {}, {}, diagnostics) {
  for (const Bus& bus : board.buses) shares_clock_.push_back(board.shares_clock(bus));
}

void Transmitter::set_clock(std::optional<Frequency> clock, bool force) {
  if (clock && !(clock->hertz >= 1 && clock->hertz <= 250e6))
    fail("the clock must be from 1 Hz to 250 MHz");
  clocks_.clear();
  for (const Bus& bus : board_.buses) {
    const Frequency limit = bus.link->fastest_clock(bus.timing);
    if (clock && clock->hertz > limit.hertz * 1.000001 && !force) {
      fail("a clock of {} is beyond the {}'s limit of {}; lower --clock, or add --force",
           format_frequency(*clock), board_.head(bus).chip.name, format_frequency(limit));
    }
    clocks_.push_back(clock.value_or(bus.default_clock()));
  }
  set_paces();
}

bool Transmitter::raise_clock(Frequency clock) {
  bool raised = false;
  for (std::size_t i = 0; i < clocks_.size(); ++i) {
    if (clock <= clocks_[i] ||
        clock.hertz > 0.8 * board_.buses[i].link->fastest_clock(board_.buses[i].timing).hertz)
      continue;
    clocks_[i] = clock;
    raised = true;
  }
  set_paces();
  return raised;
}

void Transmitter::set_paces() {
  paces_.clear();
  for (std::size_t i = 0; i < clocks_.size(); ++i)
    paces_.emplace_back(board_.buses[i].timing, clocks_[i]);
}

Time Transmitter::slowest_period() const {
  return period_of(*std::min_element(clocks_.begin(), clocks_.end()));
}

void Transmitter::plan(BoardState& wanted, PlanOptions options, bool with_ram, bool without_ram,
                       std::vector<OutgoingWord>& words) const {
  words.clear();
  for (std::size_t i = 0; i < board_.buses.size(); ++i) {
    if (!(board_.head(board_.buses[i]).chip.has_settings() ? with_ram : without_ram)) continue;
    for (Word& word : simulation_.engines[i]->plan(wanted.chain_of(board_.buses[i]), options))
      words.push_back(prepare(i, std::move(word)));
  }
}

OutgoingWord Transmitter::prepare(std::size_t bus, Word word) const {
  OutgoingWord outgoing{bus, std::move(word)};
  outgoing.drawing.strokes.reserve(3 * outgoing.word.clocks.size() + 8);
  board_.buses[bus].link->draw(outgoing.word, paces_[bus], outgoing.drawing);

  // On a shared clock, a word that waited for its latch would be shifted on by the next one.
  if (shares_clock_[bus]) outgoing.drawing.commit = 0;
  return outgoing;
}

bool Transmitter::apply(OutgoingWord& outgoing) {
  Engine& engine = *simulation_.engines[outgoing.bus];
  Drawing& drawing = outgoing.drawing;
  const bool changed =
      engine.apply({model_time_, model_time_ + drawing.effect, outgoing.word.clocks},
                   sinks_.on_transfer ? &outgoing.listing : nullptr);
  const Time wait = wait_after(outgoing.word, engine.busy_time());
  if (wait > 0ns && sinks_.on_transfer)
    outgoing.listing.meaning += "; then wait " + format_duration(wait);
  drawing.length += wait;
  model_time_ += drawing.length;
  return changed;
}

void Transmitter::begin(Time start, std::optional<bool> lit) {
  if (!sinks_.make_writer) return;
  CaptureInfo info;
  ChannelMask idle = 0;
  ChannelMask blanks = 0;
  ChannelMask lit_levels = 0;
  for (const Bus& bus : board_.buses) {
    for (const Bus& other : board_.buses) {
      if (&other != &bus) check_shared_lines(board_, bus, other);
    }
    BusPins& pins = pins_.emplace_back();
    const BlankSpec* blank = board_.blanking_of(bus);
    for (const Role role : all_roles) {
      // A pin that the board names is always written, so that the same board can read it back.
      const bool named = !bus.pins[role].empty();
      const bool used = bus.link->traits().draws(role) ||
                        (role == Role::blank && blank != nullptr && lit) ||
                        (role == Role::dout && bus.words.replies_on_dout);
      if (!used && !named) continue;
      const bool inverted = bus.pins[role].starts_with('!');
      const std::string name = named ? std::string(without_inversion(bus.pins[role]))
                                     : usual_channel_name(board_, bus, role);
      const std::size_t channel =
          find_name(info.channel_names(), name).value_or(info.channels.size());
      if (channel == info.channels.size()) info.add_channel(name);
      if (used) pins[role] = Pin{channel, inverted};
      bool high = bus.link->traits().idles_high[role] || role == Role::reset;
      if (role == Role::blank && blank != nullptr) {
        blanks |= channel_bit(channel);
        lit_levels |= blank->dark_when_high == inverted ? channel_bit(channel) : 0;
        high = blank->dark_when_high != lit.value_or(true);
      }
      if (high != inverted) idle |= channel_bit(channel);
    }
  }
  writer_ = sinks_.make_writer(info);
  waveform_.emplace(*writer_, start, idle, blanks, lit_levels);
}

void Transmitter::draw(OutgoingWord& outgoing, Time origin, std::size_t first, std::size_t last) {
  const Drawing& drawing = outgoing.drawing;
  if (origin > limits::time / 2)
    fail("the frames' times run past the limit of {} s", format_seconds(limits::time / 2));
  if (waveform_)
    waveform_->draw(drawing, first, std::min(last, drawing.strokes.size()), origin,
                    pins_[outgoing.bus]);
  if (last < drawing.strokes.size() || !sinks_.on_transfer) return;
  outgoing.listing.time = origin + drawing.effect;
  if (board_.buses.size() > 1) outgoing.listing.bus = board_.head(board_.buses[outgoing.bus]).name;
  sinks_.on_transfer(outgoing.listing, outgoing.word);
}

}  // namespace vfdproto
