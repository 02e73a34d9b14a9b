#include "bus/start_bit_sync.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct WordPhase {
  std::size_t position;  ///< Clocks into a word; 0 between words.
  double cost = 0;
  bool idling = false;
};

Time median_interval(std::span<const ClockedBit> bits) {
  std::vector<Time> intervals;
  for (std::size_t i = 1; i < bits.size(); ++i)
    intervals.push_back(bits[i].time - bits[i - 1].time);
  std::sort(intervals.begin(), intervals.end());
  return intervals.empty() ? Time::max() : intervals[intervals.size() / 2];
}

double pause_weight(Time pause, Time usual) {
  const double ratio = share_of(pause, usual);
  return ratio > 2.5 ? std::log2(ratio) : 0;
}

void pause(WordPhase& attempt, double weight, std::size_t word_clocks) {
  // Holding back the last bit until the display is blanked is a documented practice.
  if (attempt.position != 0)
    attempt.cost += attempt.position + 1 == word_clocks ? weight / 8 : weight;
}

void advance(WordPhase& attempt, bool high, std::size_t word_clocks) {
  const bool idle = attempt.position == 0 && !high;
  if (idle && !attempt.idling) attempt.cost += 0.5;
  attempt.idling = idle;
  if (!idle) attempt.position = (attempt.position + 1) % word_clocks;
}

/// The first clock at which all of `tries` are between words.
std::optional<std::size_t> first_agreement(std::vector<WordPhase> tries,
                                           std::span<const ClockedBit> bits,
                                           std::size_t word_clocks) {
  for (std::size_t i = 0;; ++i) {
    if (std::all_of(tries.begin(), tries.end(),
                    [](const WordPhase& each) { return each.position == 0; }))
      return i;
    if (i == bits.size()) return std::nullopt;
    for (WordPhase& attempt : tries) advance(attempt, bits[i].high, word_clocks);
  }
}

}  // namespace

WordStep find_word_step(std::span<const ClockedBit> bits, std::size_t word_clocks, Time start,
                        std::optional<Time> end) {
  if (bits.empty()) return {};
  const Time usual = median_interval(bits);
  std::vector<WordPhase> tries;
  for (std::size_t position = 0; position < word_clocks; ++position) {
    WordPhase attempt{position};
    if (position != 0) attempt.cost = pause_weight(bits[0].time - start, usual) * 0.66;
    for (std::size_t i = 0; i < bits.size(); ++i) {
      if (i > 0) pause(attempt, pause_weight(bits[i].time - bits[i - 1].time, usual), word_clocks);
      advance(attempt, bits[i].high, word_clocks);
    }
    if (end)
      pause(attempt, std::max(pause_weight(*end - bits.back().time, usual), 0.25), word_clocks);
    tries.push_back(attempt);
  }

  const WordPhase best =
      *std::min_element(tries.begin(), tries.end(),
                        [](const WordPhase& a, const WordPhase& b) { return a.cost < b.cost; });
  WordStep step{.settled = true};
  std::vector<WordPhase> tied;
  for (std::size_t position = 0; position < word_clocks; ++position) {
    if (tries[position].cost < best.cost + 0.1) tied.push_back({position});
    if (tries[position].position != best.position && tries[position].cost < best.cost + 3)
      step.settled = false;
  }
  const auto agreement = first_agreement(tied, bits, word_clocks);
  step.guessed = !agreement;
  step.clocks_to_skip = agreement.value_or((word_clocks - tied.front().position) % word_clocks);
  return step;
}

bool StartBitStudy::add(std::span<const Edge> edges) {
  for (std::size_t i = 0; i < edges.size() && !done_; ++i) add(edges[i]);
  return done_;
}

void StartBitStudy::add(const Edge& edge) {
  constexpr std::size_t most_words = 6;
  if ((edge.levels.unknown & pins_[Role::clk]) != 0) {
    done_ = start_.has_value();
    if (done_) weigh(last_.time);
    return;
  }
  const ChannelMask now = pins_.levels_at(edge);
  const bool high = (now & pins_[Role::data]) != 0 && (now & pins_[Role::latch]) == 0;
  if (!start_) {
    start_ = edge.time;
  } else if ((now & ~pins_.levels_at(last_) & pins_[Role::clk]) != 0) {
    if (bits_.size() % word_clocks_ == 1 && bits_.size() > 1) weigh(std::nullopt);
    bits_.push_back({edge.time, high});
  } else if (!bits_.empty() && edge.time - bits_.back().time <= sample_delay_) {
    bits_.back().high = high;
  }
  last_ = edge;
  done_ = step_.settled || bits_.size() > most_words * word_clocks_;
  if (done_ && !step_.settled) weigh(std::nullopt);
}

void StartBitStudy::weigh(std::optional<Time> end) {
  step_ = find_word_step(bits_, word_clocks_, start_.value_or(0ns), end);
}

std::size_t StartBitStudy::conclude(Diagnostics& diagnostics) {
  if (!done_) weigh(last_.time);
  const std::size_t skipped = std::min(step_.clocks_to_skip, bits_.size());
  if (step_.guessed) {
    diagnostics.report(Fault::lost_step, bits_.front().time,
                       "no pause or run of zeros shows where words begin, so they may be "
                       "misaligned; capture from a quiet moment, or give --from-reset");
  } else if (std::any_of(bits_.data(), bits_.data() + skipped,
                         [](const ClockedBit& bit) { return bit.high; })) {
    diagnostics.report(Fault::lost_step, bits_.front().time,
                       "the capture starts mid-word; {} were skipped to regain step",
                       counted(skipped, "clock"));
  }
  return step_.clocks_to_skip;
}

}  // namespace vfdproto
