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
      transmitter.plan_gang(wanted_.state(), i, {.walk = walks_[i]}, words_);
    }
  }
  for (OutgoingWord& each : words_) transmitter.apply(each);
  transmitter.aim_channels(wanted_.state());
}

StepLayout ScanWriter::layout_of(std::vector<OutgoingWord>& words) const {
  return {words, transmitter_, side_by_side_};
}

Time ScanWriter::measure() {
  transmitter_.redraw(longest_words_);
  transmitter_.redraw(first_words_);
  const StepLayout layout = layout_of(longest_words_);
  const Time half = transmitter_.slowest_period() / 2;
  const Time blanking = options_.blanking.value_or(2 * least_blanking_);
  Time until_grid{0};
  for (std::size_t i = longest_words_.size(); i-- > 0;) {
    if (drives_any(board_, board_.buses[longest_words_[i].bus], groups_.back().select))
      until_grid = layout.until_effect(i);
  }
  busy_ = layout.shifting() + layout.latching() + (side_by_side_ ? 1 : 2) * half;
  lead_ = layout_of(first_words_).shifting() + 16 * half;
  if (has_blank_pin_) {
    dark_ = std::max(blanking, layout.latching() + half);
    least_dark_ = std::max(options_.blanking.value_or(least_blanking_), layout.latching() + half);
    latch_delay_ = half + until_grid;
    return std::max(busy_, dark_ + half);
  }
  dark_ = blanking > 0ns ? std::max(blanking, busy_) : 0ns;
  latch_delay_ = dark_ + until_grid;
  return dark_ + busy_;
}

bool ScanWriter::set_refresh(Frequency refresh) {
  if (!(refresh.hertz >= 0.1 && refresh.hertz <= 1e6))
    fail("the refresh rate must be from 0.1 Hz to 1 MHz");
  if (std::exchange(refresh_, refresh) == refresh) return true;
  const auto steps = static_cast<std::int64_t>(groups_.size());
  slot_ = rounded(period_of(refresh) / steps);
  side_by_side_ = false;
  for (const double kilohertz :
       {200, 400, 500, 625, 800, 1000, 2000, 2500, 4000, 5000, 10'000, 20'000}) {
    if (measure() > slot_ && !options_.clock) transmitter_.raise_clock({kilohertz * 1000});
  }
  side_by_side_ = measure() > slot_;
  const Time least = measure();
  if (least <= slot_) return true;
  if (least * steps < flicker_period) {
    slot_ = least;
    return false;
  }
  fail(
      "{} at {} leave {} for each, too little for {} at {} and the blanking; lower --refresh or "
      "--blanking, or raise --clock",
      counted(groups_.size(), "grid"), format_frequency(refresh), format_duration(slot_),
      counted(clocks_in(longest_words_), "clock"),
      format_frequency(rate_of(transmitter_.slowest_period())));
}

double ScanWriter::edges_per_scan() const {
  return 2.5 *
         static_cast<double>(std::max<std::size_t>(clocks_in(longest_words_), 1) * groups_.size());
}

void ScanWriter::send(Time latch_time) {
  const StepLayout layout = layout_of(words_);
  const Time shifted = latch_time - (has_blank_pin_ ? transmitter_.slowest_period() / 2 : 0ns);
  layout.place(WordPart::shifting, shifted);
  transmitter_.draw(words_, WordPart::shifting);
  if (Waveform* wave = transmitter_.waveform(); wave != nullptr && has_blank_pin_ && wanted_.duty())
    wave->dim(shifted, 0, slot_);
  transmitter_.draw_channels(latch_time + (words_.empty() ? 0ns : layout.until_effect(0)));
  layout.place(WordPart::latching, latch_time);
  transmitter_.draw(words_, WordPart::latching);
}

Time ScanWriter::lit_time() const {
  // A frame that asks for a duty may use up the margin of the default blanking.
  const double duty = wanted_.duty().value_or(1);
  return std::min(rounded(scaled(slot_, duty)), slot_ - (duty < 1 ? least_dark_ : dark_));
}

double ScanWriter::duty() const { return share_of(lit_time(), slot_); }

Time ScanWriter::lit_time(const ScanGroup& group) const {
  const Time most = has_blank_pin_ ? lit_time() : slot_ - dark_;
  double level = 0;
  for (std::size_t i = 0; i < wanted_.levels().size(); ++i) {
    const auto is_in_group = [&](std::size_t lamp) {
      return std::binary_search(group.lamps.begin(), group.lamps.end(), lamp);
    };
    const std::vector<std::size_t>& lamps = board_.panel.digits[i].lamps;
    if (std::any_of(lamps.begin(), lamps.end(), is_in_group))
      level = std::max(level, wanted_.levels()[i]);
  }
  const Time asked = rounded(scaled(period(), level));
  if (level == 0 || asked > scaled(most, 0.9) || (!has_blank_pin_ && 2 * busy_ > slot_))
    return most;
  return has_blank_pin_ ? asked : std::clamp(asked, busy_, slot_ - busy_);
}

void ScanWriter::write(Time start) {
  for (const ScanGroup& group : groups_) {
    const Time lit = lit_time(group);
    // With no blanking pin, an all-off word opens the step.
    const Time dark = has_blank_pin_ ? 0ns : slot_ - lit;
    if (dark > 0ns) {
      plan(nullptr, transmitter_);
      send(start);
    }
    plan(&group, transmitter_);
    send(start + (has_blank_pin_ ? transmitter_.slowest_period() / 2 : dark));
    start += slot_;
    if (Waveform* wave = transmitter_.waveform(); wave != nullptr && has_blank_pin_ && lit > 0ns)
      wave->dim(start - lit, 1, slot_);
  }
}

}  // namespace vfdproto
