#include "encode/scan_writer.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

/// Keeps the edges on a grid that a sampled file can hold exactly.
Time rounded(Time time) { return time < 50us ? time : (time + 50ns) / 100 * 100; }

std::size_t clocks_in(const std::vector<OutgoingWord>& words) {
  std::size_t count = 0;
  for (const OutgoingWord& each : words) count += each.word.clocks.size();
  return count;
}

bool drives_any(const BoardModel& board, const Bus& bus, const ActiveOutputs& terms) {
  return std::any_of(bus.chips.begin(), bus.chips.end(), [&](std::size_t index) {
    const BoardChip& part = board.chips[index];
    return std::any_of(terms.begin(), terms.end(), [&](const ActiveOutput& term) {
      return term.cell - part.first_cell < part.chip.cell_count();
    });
  });
}

}  // namespace

ScanWriter::ScanWriter(const BoardModel& board, WantedState& wanted, Transmitter& transmitter,
                       const EncodeOptions& options, bool whole_words)
    : board_(board),
      wanted_(wanted),
      transmitter_(transmitter),
      options_(options),
      axis_(board.panel.scan_axis.value_or(ScanAxis::digits)),
      groups_(scan_groups(board.panel, axis_)) {
  for (const Bus& bus : board.buses) {
    const auto has_lines = [&](const Lamp& lamp) { return drives_any(board, bus, lamp.lines); };
    walks_.push_back(!whole_words &&
                     std::none_of(board.panel.lamps.begin(), board.panel.lamps.end(), has_lines));
    has_blank_pin_ |= board.blanking_of(bus) != nullptr;
    least_blanking_ = std::max(least_blanking_, bus.timing[Limit::digit_blanking].time);
  }
  // A dry run of two scans finds the longest step, apart from the very first.
  const EncodeSinks nowhere;
  Diagnostics unheard;
  Transmitter model(board, nowhere, unheard);
  model.set_clock(std::nullopt, false);
  for (std::size_t step = 0; step < 2 * groups_.size(); ++step) {
    if (!has_blank_pin_) plan(nullptr, model);
    plan(&groups_[step % groups_.size()], model);
    if (step == 0) first_words_ = words_;
    if (step > 0 && clocks_in(words_) > clocks_in(longest_words_)) longest_words_ = words_;
  }
}

void ScanWriter::plan(const ScanGroup* group, Transmitter& transmitter) {
  wanted_.select(group, axis_);
  words_.clear();
  for (const bool start_bit : {true, false}) {
    for (std::size_t i = 0; i < board_.buses.size(); ++i) {
      const Bus& bus = board_.buses[i];
      if (board_.head(bus).chip.has_settings() || start_bit != (bus.link->traits().start_bits > 0))
        continue;
      for (Word& word : transmitter.simulation().engines[i]->plan(wanted_.state().chain_of(bus),
                                                                  {.walk = walks_[i]})) {
        transmitter.apply(words_.emplace_back(transmitter.prepare(i, std::move(word))));
      }
    }
  }
}

ScanWriter::Lengths ScanWriter::measure(std::vector<OutgoingWord>& words) const {
  Lengths lengths;
  for (auto each = words.rbegin(); each != words.rend(); ++each) {
    *each = transmitter_.prepare(each->bus, each->word);
    const Time commit = each->drawing.strokes[each->drawing.commit].at;
    if (drives_any(board_, board_.buses[each->bus], groups_.back().select))
      lengths.until_grid = lengths.latching + each->drawing.effect - commit;
    lengths.shifting += commit + transmitter_.slowest_period() / 2;
    lengths.latching += each->drawing.length - commit;
  }
  return lengths;
}

bool ScanWriter::fit() {
  const Lengths lengths = measure(longest_words_);
  const Time half = transmitter_.slowest_period() / 2;
  const Time busy = lengths.shifting + lengths.latching + 2 * half;
  const Time blanking = options_.blanking.value_or(2 * least_blanking_);
  lead_ = measure(first_words_).shifting + 16 * half;
  if (has_blank_pin_) {
    dark_ = std::max(blanking, lengths.latching + half);
    least_dark_ = std::max(options_.blanking.value_or(least_blanking_), lengths.latching + half);
    latch_delay_ = half + lengths.until_grid;
    return std::max(busy, dark_ + half) <= slot_;
  }
  dark_ = blanking > 0ns ? std::max(blanking, busy) : 0ns;
  latch_delay_ = dark_ + lengths.until_grid;
  return dark_ + busy <= slot_;
}

void ScanWriter::set_refresh(Frequency refresh) {
  if (!(refresh.hertz >= 0.1 && refresh.hertz <= 1e6))
    fail("the refresh rate must be from 0.1 Hz to 1 MHz");
  if (std::exchange(refresh_, refresh) == refresh) return;
  slot_ = rounded(period_of(refresh) / static_cast<std::int64_t>(groups_.size()));
  for (const double kilohertz :
       {200, 400, 500, 625, 800, 1000, 2000, 2500, 4000, 5000, 10'000, 20'000}) {
    if (!fit() && !options_.clock) transmitter_.raise_clock({kilohertz * 1000});
  }
  if (fit()) return;
  fail(
      "{} at {} leave {} for each, too little for {} at {} and the blanking; lower --refresh or "
      "--blanking, or raise --clock",
      counted(groups_.size(), "grid"), format_frequency(refresh), format_duration(slot_),
      counted(clocks_in(longest_words_), "clock"),
      format_frequency(rate_of(transmitter_.slowest_period())));
}

double ScanWriter::edges_per_scan() const {
  return 2.5 * static_cast<double>(clocks_in(longest_words_) * groups_.size());
}

void ScanWriter::send(Time latch_time) {
  const Time half = transmitter_.slowest_period() / 2;
  const auto commit_of = [](const OutgoingWord& each) {
    return each.drawing.strokes[each.drawing.commit].at;
  };
  Time at = latch_time - (has_blank_pin_ ? half : 0ns);
  for (const OutgoingWord& each : words_) at -= commit_of(each) + half;
  for (OutgoingWord& each : words_) {
    transmitter_.draw(each, at, 0, each.drawing.commit);
    at += commit_of(each) + half;
  }
  if (Waveform* wave = transmitter_.waveform(); wave != nullptr && has_blank_pin_ && wanted_.duty())
    wave->dim(at, 0, slot_);
  at = latch_time;
  for (auto each = words_.rbegin(); each != words_.rend(); ++each) {
    transmitter_.draw(*each, at - commit_of(*each), each->drawing.commit);
    at += each->drawing.length - commit_of(*each);
  }
}

Time ScanWriter::lit_time() const {
  // A frame that asks for a duty may use up the margin of the default blanking.
  const double duty = wanted_.duty().value_or(1);
  return std::min(rounded(scaled(slot_, duty)), slot_ - (duty < 1 ? least_dark_ : dark_));
}

double ScanWriter::duty() const { return share_of(lit_time(), slot_); }

void ScanWriter::write(Time start) {
  const Time lit = lit_time();
  for (const ScanGroup& group : groups_) {
    if (!has_blank_pin_ && dark_ > 0ns) {
      plan(nullptr, transmitter_);
      send(start);
    }
    plan(&group, transmitter_);
    send(start + (has_blank_pin_ ? transmitter_.slowest_period() / 2 : dark_));
    start += slot_;
    if (Waveform* wave = transmitter_.waveform(); wave != nullptr && has_blank_pin_ && lit > 0ns)
      wave->dim(start - lit, 1, slot_);
  }
}

}  // namespace vfdproto
