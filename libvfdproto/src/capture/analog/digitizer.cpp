#include "capture/analog/digitizer.hpp"

#include <cmath>

#include "base/numbers.hpp"
#include "capture/change_reader.hpp"
#include "io/spool.hpp"

namespace vfdproto {
namespace {

/// A whole source, set aside while its voltages are counted.
class SpooledVolts final : public AnalogSource {
 public:
  SpooledVolts(AnalogSource& source, std::span<VoltHistogram> histograms)
      : channels_(histograms.size()) {
    while (const AnalogBlock* block = source.read()) {
      if (block->times.empty()) continue;
      keep_times(block->times);
      row_codes_.resize(block->volts.size());
      std::transform(block->volts.begin(), block->volts.end(), row_codes_.begin(), code_of);
      for (auto code = row_codes_.begin(); code != row_codes_.end();) {
        for (VoltHistogram& histogram : histograms) histogram.add(*code++);
      }
      codes_.push_all(row_codes_);
    }
    heads_.rewind();
    times_.rewind();
    codes_.rewind();
  }

  const AnalogBlock* read() override {
    const BlockHead* head = heads_.next();
    if (head == nullptr) return nullptr;
    block_.times.resize(static_cast<std::size_t>(head->rows));
    if (head->step == Time::min()) {
      times_.take(block_.times);
    } else {
      Time time = head->start;
      for (Time& each : block_.times) each = std::exchange(time, time + head->step);
    }
    row_codes_.resize(block_.times.size() * channels_);
    codes_.take(row_codes_);
    block_.volts.resize(row_codes_.size());
    std::transform(row_codes_.begin(), row_codes_.end(), block_.volts.begin(), volts_of);
    return &block_;
  }

 private:
  struct BlockHead {
    std::uint64_t rows;
    Time start;
    Time step;  ///< Time::min() if it varies.
  };

  void keep_times(const std::vector<Time>& times) {
    const Time step = times.size() > 1 ? times[1] - times[0] : 0ns;
    const bool even =
        step < 1h && std::adjacent_find(times.begin(), times.end(), [step](Time a, Time b) {
                       return b - a != step;
                     }) == times.end();
    heads_.push({times.size(), times.front(), even ? step : Time::min()});
    if (!even) times_.push_all(times);
  }

  std::size_t channels_;
  Spool<BlockHead> heads_;
  Spool<Time> times_;
  Spool<VoltCode> codes_;
  std::vector<VoltCode> row_codes_;
  AnalogBlock block_;
};

class Digitizer final : public ChangeReader {
 public:
  Digitizer(std::unique_ptr<AnalogSource> source, CaptureInfo info, const ReadOptions& options)
      : ChangeReader(std::move(info)),
        source_(std::move(source)),
        steady_(info_.channels.size()),
        levels_{0, first_channels(steady_.size())} {
    if (options.threshold || source_->logic_channels() == levels_.unknown) {
      comparators_.assign(steady_.size(), Comparator::at(options.threshold.value_or(Voltage{})));
    } else {
      std::vector<VoltHistogram> histograms(steady_.size());
      auto spooled = std::make_unique<SpooledVolts>(*source_, histograms);
      comparators_ =
          choose_comparators(histograms, source_->logic_channels(), info_, *options.diagnostics);
      source_ = std::move(spooled);
    }
  }

 private:
  /// The voltages that leave a channel's level as it is.
  struct SteadyRange {
    float above = INFINITY;
    float up_to = -INFINITY;
  };

  bool produce() override {
    const AnalogBlock* block = source_->read();
    if (block == nullptr) return false;
    note_logic_channels();
    const float* row = block->volts.data();
    const std::span<const SteadyRange> steady = steady_;
    for (const Time& time : block->times) {
      bool moves = &time == block->times.data() || &time == &block->times.back();
      for (std::size_t i = 0; i < steady.size(); ++i)
        moves = moves || row[i] <= steady[i].above || row[i] > steady[i].up_to;
      if (moves) take_row(time, row);
      row += steady.size();
    }
    return true;
  }

  void note_logic_channels() {
    for (std::size_t i = 0; i < steady_.size(); ++i) {
      if ((source_->logic_channels() & channel_bit(i)) != 0) comparators_[i] = logic_comparator;
    }
  }

  void take_row(Time time, const float* volts) {
    for (std::size_t i = 0; i < steady_.size(); ++i) {
      const ChannelMask bit = channel_bit(i);
      if (std::isnan(volts[i])) continue;
      const Comparator& comparator = comparators_[i];
      const bool high = comparator.level(volts[i], (levels_.unknown & bit) != 0
                                                       ? std::nullopt
                                                       : std::optional((levels_.high & bit) != 0));
      levels_ = {high ? levels_.high | bit : levels_.high & ~bit, levels_.unknown & ~bit};
      steady_[i] = high ? SteadyRange{comparator.threshold - comparator.margin, INFINITY}
                        : SteadyRange{-INFINITY, comparator.threshold + comparator.margin};
    }
    if (would_lose_pulse(time, levels_)) {
      fail(
          "{}: at {} s the times are rounded so far that edges merge; export them with more "
          "digits, or give --samplerate",
          info_.file, format_seconds(time));
    }
    emit(time, levels_);
  }

  std::unique_ptr<AnalogSource> source_;
  std::vector<Comparator> comparators_;
  std::vector<SteadyRange> steady_;
  Levels levels_;
};

}  // namespace

const AnalogBlock* AnalogChannel::read() {
  constexpr std::size_t block_rows = 2048;
  block_.times.clear();
  block_.volts.clear();
  while (!ended_ && block_.times.size() < block_rows) {
    float volts = 0;
    const auto time = next(volts);
    ended_ = !time;
    if (!time) break;
    block_.times.push_back(*time);
    block_.volts.push_back(volts);
  }
  return block_.times.empty() ? nullptr : &block_;
}

EdgeSourcePtr digitized(std::unique_ptr<AnalogSource> source, CaptureInfo info,
                        const ReadOptions& options) {
  return std::make_unique<Digitizer>(std::move(source), std::move(info), options);
}

}  // namespace vfdproto
