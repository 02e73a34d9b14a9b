#include "capture/analog.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"
#include "capture/change_reader.hpp"
#include "io/spool.hpp"

namespace vfdproto {
namespace {

class SpooledRows final : public AnalogRows {
 public:
  SpooledRows(AnalogRows& rows, std::size_t channels) {
    std::vector<float> volts(channels);
    while (const auto time = rows.next(volts)) {
      times_.push(*time);
      for (const float value : volts) values_.push(value);
    }
    rewind();
  }

  void rewind() {
    times_.rewind();
    values_.rewind();
  }

  std::optional<Time> next(std::span<float> volts) override {
    const Time* time = times_.next();
    if (time == nullptr) return std::nullopt;
    for (float& value : volts) value = *values_.next();
    return *time;
  }

 private:
  Spool<Time> times_;
  Spool<float> values_;
};

struct Swing {
  double low = INFINITY;
  double high = -INFINITY;
  [[nodiscard]] double middle() const { return (low + high) / 2; }
  [[nodiscard]] double size() const { return high - low; }
};

/// The extremes first; then the mean of each half, which overshoot and spikes barely move.
std::vector<Swing> measure_swings(SpooledRows& rows, std::size_t channels) {
  std::vector<Swing> swings(channels);
  std::vector<float> volts(channels);
  while (rows.next(volts)) {
    for (std::size_t i = 0; i < channels; ++i) {
      swings[i] = {std::fmin(swings[i].low, volts[i]), std::fmax(swings[i].high, volts[i])};
    }
  }
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<Swing> sums(channels, {0, 0});
    std::vector<Swing> counts(channels, {0, 0});
    for (rows.rewind(); rows.next(volts);) {
      for (std::size_t i = 0; i < channels; ++i) {
        if (std::isnan(volts[i])) continue;
        const auto half = volts[i] > swings[i].middle() ? &Swing::high : &Swing::low;
        sums[i].*half += volts[i];
        counts[i].*half += 1;
      }
    }
    for (std::size_t i = 0; i < channels; ++i) {
      if (counts[i].low > 0 && counts[i].high > 0)
        swings[i] = {sums[i].low / counts[i].low, sums[i].high / counts[i].high};
    }
  }
  rows.rewind();
  return swings;
}

std::vector<Comparator> comparators_for(const std::vector<Swing>& swings) {
  const Swing widest =
      *std::max_element(swings.begin(), swings.end(),
                        [](const Swing& a, const Swing& b) { return a.size() < b.size(); });
  // A swing this small is the noise on an idle line, which keeps one level throughout.
  const double noise = std::clamp(widest.size() / 5, 0.1, 0.8);
  const double idle_divide = widest.size() >= noise ? std::min(widest.middle(), 1.4) : 1.4;
  std::vector<Comparator> comparators;
  for (const Swing& swing : swings) {
    if (swing.size() >= noise) {
      comparators.push_back(
          {static_cast<float>(swing.middle()), static_cast<float>(swing.size() * 0.15)});
    } else {
      comparators.push_back({swing.middle() > idle_divide ? -INFINITY : INFINITY, 0});
    }
  }
  return comparators;
}

class Digitizer final : public ChangeReader {
 public:
  Digitizer(std::unique_ptr<AnalogRows> rows, CaptureInfo info, const ReadOptions& options,
            ChannelMask logic)
      : ChangeReader(std::move(info)),
        rows_(std::move(rows)),
        volts_(info_.channels.size()),
        levels_{0, first_channels(volts_.size())} {
    if (options.threshold) {
      comparators_.assign(volts_.size(), Comparator::at(*options.threshold));
    } else {
      auto spooled = std::make_unique<SpooledRows>(*rows_, volts_.size());
      comparators_ = comparators_for(measure_swings(*spooled, volts_.size()));
      rows_ = std::move(spooled);
    }
    for (std::size_t i = 0; i < volts_.size(); ++i) {
      if ((logic & channel_bit(i)) != 0) comparators_[i] = {0.5F, 0};
    }
  }

 private:
  bool produce() override {
    for (std::size_t row = 0; row < batch_edges; ++row) {
      const auto time = rows_->next(volts_);
      if (!time) return false;
      for (std::size_t i = 0; i < volts_.size(); ++i) {
        if (std::isnan(volts_[i])) continue;
        const ChannelMask bit = channel_bit(i);
        const auto before =
            (levels_.unknown & bit) != 0 ? std::nullopt : std::optional((levels_.high & bit) != 0);
        levels_.high =
            comparators_[i].level(volts_[i], before) ? levels_.high | bit : levels_.high & ~bit;
        levels_.unknown &= ~bit;
      }
      if (would_lose_pulse(*time, levels_)) {
        fail(
            "{}: at {} s the times are rounded so far that edges merge; export them with more "
            "digits, or give --samplerate",
            info_.file, format_seconds(*time));
      }
      emit(*time, levels_);
    }
    return true;
  }

  std::unique_ptr<AnalogRows> rows_;
  std::vector<float> volts_;
  std::vector<Comparator> comparators_;
  Levels levels_;
};

}  // namespace

Comparator Comparator::at(Voltage threshold) {
  return {static_cast<float>(threshold.volts),
          static_cast<float>(std::max(std::abs(threshold.volts) / 10, 0.01))};
}

EdgeSourcePtr digitized(std::unique_ptr<AnalogRows> rows, CaptureInfo info,
                        const ReadOptions& options, ChannelMask logic) {
  return std::make_unique<Digitizer>(std::move(rows), std::move(info), options, logic);
}

}  // namespace vfdproto
