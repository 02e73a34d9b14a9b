// The changes in a Logic 1.x .logicdata file. A run's top bit is its level, and the rest its
// length.
#include "capture/change_reader.hpp"
#include "capture/filters.hpp"
#include "capture/formats.hpp"
#include "capture/saleae/logicdata_index.hpp"
#include "capture/sample_clock.hpp"
#include "io/binary_input.hpp"
#include "io/file_slice.hpp"

namespace vfdproto {
namespace {

class LogicdataRuns final : public ChangeReader {
 public:
  LogicdataRuns(CaptureInfo info, std::shared_ptr<const File> file, const LogicdataIndex& index,
                const LogicdataChannel& channel)
      : ChangeReader(std::move(info)),
        file_(std::move(file)),
        channel_(channel),
        clock_(*info_.sample_rate, info_.file),
        start_(index.start),
        trigger_(index.trigger),
        samples_(index.samples),
        index_(open(channel.index, LogicdataChannel::index_item_bytes)) {
    for (std::size_t kind = 0; kind < channel.runs.size(); ++kind)
      runs_.push_back(open(channel.runs.at(kind), std::size_t{1} << kind));
    next_ = read_stretch();
    if (next_.first_sample != 0) index_.reject("the runs do not start at the first sample");
  }

 private:
  /// Runs that follow each other in one array.
  struct Stretch {
    std::uint64_t first_sample;
    std::uint64_t first_run = 0;
    std::optional<std::size_t> kind = {};  ///< Empty past the last stretch.
  };

  [[nodiscard]] BinaryInput open(StoredArray array, std::size_t item_bytes) const {
    return {Input(info_.file, slice_of(*file_, array.offset, array.count * item_bytes), 1U << 13),
            logicdata_remedy, array.offset};
  }

  Stretch read_stretch() {
    if (index_.at_end()) return {channel_.last_change};
    Stretch stretch{index_.u64(), index_.u64()};
    index_.u64();  // Where the stretch before it ended.
    const std::uint64_t kind = index_.u32();
    index_.u32();  // Padding.
    if (kind < 1 || kind > runs_.size() || stretch.first_sample > channel_.last_change)
      index_.reject("the index of runs is out of range");
    stretch.kind = static_cast<std::size_t>(kind - 1);
    return stretch;
  }

  bool produce() override {
    for (std::size_t count = 0; count < batch_edges; ++count) {
      if (sample_ < next_.first_sample) {
        read_run();
      } else if (!next_.kind) {
        finish();
        return false;
      } else {
        kind_ = *next_.kind;
        if (next_.first_sample != sample_ || next_.first_run != runs_read_.at(kind_))
          index_.reject("the index does not agree with the runs");
        next_ = read_stretch();
      }
    }
    return true;
  }

  void read_run() {
    const std::size_t bytes = std::size_t{1} << kind_;
    const std::uint64_t run = runs_[kind_].unsigned_of(bytes);
    const std::uint64_t length = run & first_channels(8 * bytes - 1);
    if (length == 0 || length > next_.first_sample - sample_)
      runs_[kind_].reject("a run does not agree with the index");
    change_to(run != length, runs_[kind_]);
    sample_ += length;
    ++runs_read_.at(kind_);
  }

  void change_to(bool high, const BinaryInput& place) {
    if (sample_ > 0 && high == (latest_levels().high != 0))
      place.reject("a change leaves the level as it was");
    emit(time_of(std::max(sample_, start_)), {high ? 1U : 0U, 0});
  }

  void finish() {
    for (BinaryInput& runs : runs_) {
      if (!runs.at_end()) runs.reject("runs are left over");
    }
    if (sample_ != channel_.last_change) index_.reject("the index does not agree with the runs");
    change_to(channel_.ends_high, index_);
    emit(time_of(samples_), latest_levels());
  }

  [[nodiscard]] Time time_of(std::uint64_t sample) const {
    return clock_.time_of(static_cast<std::int64_t>(sample) - static_cast<std::int64_t>(trigger_));
  }

  std::shared_ptr<const File> file_;
  LogicdataChannel channel_;
  SampleClock clock_;
  std::uint64_t start_, trigger_, samples_;
  BinaryInput index_;
  std::vector<BinaryInput> runs_;
  std::array<std::uint64_t, LogicdataChannel::run_kinds> runs_read_{};
  std::size_t kind_ = 0;
  Stretch next_{0};
  std::uint64_t sample_ = 0;
};

}  // namespace

EdgeSourcePtr read_logicdata(Input input, const ReadOptions& options,
                             const std::optional<std::string>& path) {
  const auto file = std::make_shared<const File>(seekable(input, path));
  const LogicdataIndex index = read_logicdata_index(*file, input.name());
  const Frequency rate =
      options.required_rate(Frequency{static_cast<double>(index.sample_rate)}, input.name());
  std::vector<EdgeSourcePtr> parts;
  for (const LogicdataChannel& channel : index.channels) {
    CaptureInfo info{.file = input.name(), .sample_rate = rate};
    const std::string usual_name = formatted("Channel {}", channel.number);
    info.add_channel(channel.name.empty() ? usual_name : channel.name);
    info.channels[0].aliases = {usual_name};
    parts.push_back(std::make_unique<LogicdataRuns>(std::move(info), file, index, channel));
  }
  return merged(std::move(parts));
}

}  // namespace vfdproto
