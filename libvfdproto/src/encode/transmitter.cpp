#include "encode/transmitter.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/probed_board.hpp"
#include "capture/channel_lookup.hpp"
#include "encode/raw_transfer.hpp"

namespace vfdproto {

Transmitter::Transmitter(const BoardModel& board, const EncodeSinks& sinks,
                         Diagnostics& diagnostics)
    : board_(board),
      sinks_(sinks),
      simulation_(board, {}, {}, diagnostics),
      plan_(board),
      shares_clock_(board.buses.size()),
      must_rest_clock_(board.buses.size()) {
  const auto idles_high = [](const Bus& bus) {
    return bus.link->traits().idles_high[Role::clk] != bus.pins[Role::clk].starts_with('!');
  };
  for (std::size_t a = 0; a < board.buses.size(); ++a) {
    for (std::size_t b = 0; b < board.buses.size(); ++b) {
      if (plan_.gang[a] == plan_.gang[b] || !share_pin(board.buses[a], board.buses[b], Role::clk))
        continue;
      shares_clock_[a] = true;
      if (idles_high(board.buses[a]) != idles_high(board.buses[b])) must_rest_clock_[a] = true;
    }
  }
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

/// A gang goes at the pace of its slowest bus.
void Transmitter::set_paces() {
  paces_.clear();
  for (std::size_t i = 0; i < clocks_.size(); ++i) {
    Timing timing = board_.buses[i].timing;
    for (std::size_t other = 0; other < clocks_.size(); ++other) {
      if (plan_.gang[other] != plan_.gang[i]) continue;
      clocks_[i] = std::min(clocks_[i], clocks_[other]);
      for (const Limit limit : all_limits)
        timing[limit].time = std::max(timing[limit].time, board_.buses[other].timing[limit].time);
    }
    paces_.emplace_back(timing, clocks_[i]);
  }
}

Time Transmitter::slowest_period() const {
  return period_of(clocks_.empty() ? LinkTraits().usual_clock
                                   : *std::min_element(clocks_.begin(), clocks_.end()));
}

void Transmitter::plan(BoardState& wanted, PlanOptions options, bool with_ram, bool without_ram,
                       std::vector<OutgoingWord>& words) const {
  words.clear();
  for (std::size_t i = 0; i < board_.buses.size(); ++i) {
    if (!(board_.head(board_.buses[i]).chip.has_settings() ? with_ram : without_ram)) continue;
    plan_gang(wanted, i, options, words);
  }
}

void Transmitter::plan_gang(BoardState& wanted, std::size_t bus, PlanOptions options,
                            std::vector<OutgoingWord>& words) const {
  const auto plan_of = [&](std::size_t each, PlanOptions chosen) {
    return simulation_.engines[each]->plan(wanted.chain_of(board_.buses[each]), chosen);
  };
  if (!plan_.is_ganged(bus)) {
    for (Word& word : plan_of(bus, options)) words.push_back(prepare(bus, std::move(word)));
    return;
  }
  std::vector<std::pair<std::size_t, std::vector<Word>>> members;
  bool has_news = false;
  for (std::size_t each = 0; each < board_.buses.size(); ++each) {
    if (plan_.gang[each] != bus) continue;
    has_news |= !plan_of(each, {options.minimal}).empty();
    members.emplace_back(each, plan_of(each, {}));
  }
  if (!has_news) return;
  const std::vector<Word> first = members.front().second;
  const bool takes_bytes = board_.buses[bus].link->traits().bytes.has_value();
  for (const auto& [each, own] : members) {
    const auto fits = [&](const Word& a, const Word& b) {
      return !takes_bytes || (a.clocks.size() == b.clocks.size() && a.reply_from == b.reply_from);
    };
    if (!std::equal(own.begin(), own.end(), first.begin(), first.end(), fits)) {
      fail(
          "{} and {} share a latch, so they take their words together, but this frame needs "
          "different commands for each; give both the same fields",
          board_.head(board_.buses[bus]).name, board_.head(board_.buses[each]).name);
    }
  }
  const std::size_t start = words.size();
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (auto& [each, own] : members)
      words.push_back({.bus = each, .word = std::move(own[i]), .joins_previous = each != bus});
  }
  redraw(std::span(words).subspan(start));
}

OutgoingWord Transmitter::prepare(std::size_t bus, Word word) const {
  OutgoingWord outgoing{bus, std::move(word)};
  sketch(outgoing);
  return outgoing;
}

void Transmitter::sketch(OutgoingWord& outgoing) const {
  const std::size_t bus = outgoing.bus;
  const Link& link = *board_.buses[bus].link;
  Drawing& drawing = outgoing.drawing = {};
  drawing.strokes.reserve(3 * outgoing.word.clocks.size() + 8);
  link.draw(outgoing.word, paces_[bus], drawing);
  if (must_rest_clock_[bus]) {
    drawing.delay(2 * paces_[bus].half);
    drawing.strokes.insert(drawing.strokes.begin(),
                           {0ns, Role::clk, link.traits().idles_high[Role::clk]});
  }
  // On a shared clock, a word that waited for its latch would be shifted on by the next one.
  if (shares_clock_[bus]) drawing.commit = 0;
}

void Transmitter::redraw(std::span<OutgoingWord> words) const {
  for (OutgoingWord& each : words) sketch(each);
  for (auto first = words.begin(); first != words.end();) {
    const auto end = end_of_gang(first, words.end());
    // The last clocks count, so the words of a gang end together.
    Time effect{0};
    for (const OutgoingWord& each : std::span(first, end))
      effect = std::max(effect, each.drawing.effect);
    for (OutgoingWord& each : std::span(first, end))
      each.drawing.delay(effect - each.drawing.effect);
    first = end;
  }
}

bool Transmitter::apply(OutgoingWord& outgoing) {
  if (outgoing.word.is_idle) {
    outgoing.listing = {.bits = format_bits(outgoing.word.clocks),
                        .meaning = "zeros, to empty the register"};
    return false;
  }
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
  check_shared_lines(board_, plan_);
  CaptureInfo info;
  ChannelMask idle = 0;
  ChannelMask blanks = 0;
  ChannelMask lit_levels = 0;
  for (const Bus& bus : board_.buses) {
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
      const bool is_new = channel == info.channels.size();
      if (is_new) info.add_channel(name);
      if (used) pins[role] = Pin{channel, inverted};
      bool high = bus.link->traits().idles_high[role] || role == Role::reset;
      if (role == Role::blank && blank != nullptr) {
        blanks |= channel_bit(channel);
        lit_levels |= blank->dark_when_high == inverted ? channel_bit(channel) : 0;
        high = blank->dark_when_high != lit.value_or(true);
      }
      // A shared line starts as the first bus would have it.
      if (high != inverted && is_new) idle |= channel_bit(channel);
    }
  }
  add_lamp_channels(info, idle);
  writer_ = sinks_.make_writer(info);
  waveform_.emplace(*writer_, start, idle, blanks, lit_levels);
}

void Transmitter::add_lamp_channels(CaptureInfo& info, ChannelMask& idle) {
  first_lamp_channel_ = info.channels.size();
  for (const std::string& name : board_.panel.channels) {
    if (find_name(info.channel_names(), name))
      fail(
          "the channel {} is a lamp's, and also the usual name of a pin; rename one in the board "
          "file",
          quote(name));
    info.add_channel(name);
  }
  for (const Lamp& lamp : board_.panel.lamps) {
    for (const ActiveOutputs* terms : {&lamp.lines, &lamp.select}) {
      for (const ActiveOutput& term : *terms) {
        if (term.cell >= board_.first_channel_cell() && term.active == Cell::low)
          idle |= channel_bit(first_lamp_channel_ + term.cell - board_.first_channel_cell());
      }
    }
  }
}

void Transmitter::aim_channels(const BoardState& wanted) {
  for (std::size_t cell = board_.first_channel_cell(); cell < board_.cell_count; ++cell) {
    if (wanted.cells[cell] != Cell::unseen) simulation_.state.cells[cell] = wanted.cells[cell];
  }
}

void Transmitter::draw_channels(Time time) {
  ChannelMask known = 0;
  ChannelMask high = 0;
  for (std::size_t i = 0; waveform_ && i < channel_cells().size(); ++i) {
    known |= channel_cells()[i] != Cell::unseen ? channel_bit(first_lamp_channel_ + i) : 0;
    high |= channel_cells()[i] == Cell::high ? channel_bit(first_lamp_channel_ + i) : 0;
  }
  if (known != 0) waveform_->set_later(time, known, high);
}

std::string Transmitter::channel_words() const {
  Names levels;
  for (std::size_t i = 0; i < channel_cells().size(); ++i) {
    if (channel_cells()[i] != Cell::unseen)
      levels.push_back(
          formatted("{}={}", board_.panel.channels[i], channel_cells()[i] == Cell::high ? 1 : 0));
  }
  return levels.empty() ? "" : "; with " + join(levels, " ");
}

void Transmitter::draw(std::span<OutgoingWord> words, WordPart part) {
  strokes_.clear();
  for (const OutgoingWord& each : words) {
    if (each.origin > limits::time / 2)
      fail("the frames' times run past the limit of {} s", format_seconds(limits::time / 2));
    const std::span<const Drawing::Stroke> all = each.drawing.strokes;
    const std::size_t commit = each.drawing.commit;
    if (waveform_)
      strokes_.push_back(
          {part == WordPart::whole
               ? all
               : (part == WordPart::shifting ? all.first(commit) : all.subspan(commit)),
           each.origin, &pins_[each.bus]});
  }
  if (waveform_) waveform_->draw(strokes_);
  if (part == WordPart::shifting || !sinks_.on_transfer) return;

  std::vector<OutgoingWord*> listed;
  for (OutgoingWord& each : words) {
    each.listing.time = each.origin + each.drawing.effect;
    each.listing.meaning += channel_words();
    if (board_.buses.size() > 1) each.listing.bus = board_.head(board_.buses[each.bus]).name;
    listed.push_back(&each);
  }
  std::stable_sort(listed.begin(), listed.end(), [](const OutgoingWord* a, const OutgoingWord* b) {
    return a->listing.time < b->listing.time;
  });
  for (const OutgoingWord* each : listed) sinks_.on_transfer(each->listing, each->word);
}

}  // namespace vfdproto
