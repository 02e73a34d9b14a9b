// Several files as one capture, since most oscilloscopes save a file for each channel.
#include <algorithm>
#include <filesystem>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/filters.hpp"
#include "capture/open.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {
namespace {

/// The stretch of time that all the files have reached into.
struct Overlap {
  Time latest_start = Time::min();
  Time earliest_end = Time::max();
  std::size_t files_left = 0;
};

/// One of the files, on the common time axis.
class FilePart final : public EdgeSource {
 public:
  FilePart(EdgeSourcePtr source, CaptureInfo info, Time delay, std::shared_ptr<Overlap> overlap,
           Diagnostics& diagnostics)
      : EdgeSource(std::move(info)),
        source_(std::move(source)),
        delay_(delay),
        overlap_(std::move(overlap)),
        diagnostics_(diagnostics) {}

  bool read(Edges& batch) override {
    if (!source_->read(batch)) {
      if (!std::exchange(ended_, true)) finish();
      return false;
    }
    for (Edge& edge : batch) edge.time += delay_;
    if (batch.empty()) return true;
    if (!end_) overlap_->latest_start = std::max(overlap_->latest_start, batch.front().time);
    if (end_ || batch.size() > 1) has_length_ = true;
    end_ = batch.back().time;
    return true;
  }

 private:
  void finish() {
    if (has_length_) overlap_->earliest_end = std::min(overlap_->earliest_end, end_.value_or(0ns));
    if (--overlap_->files_left > 0 || overlap_->latest_start <= overlap_->earliest_end) return;
    diagnostics_.report_once(
        Fault::doubtful_times,
        "{}: one file ends at {} s, before another begins at {} s; are they of the same capture?",
        info_.file, format_seconds(overlap_->earliest_end), format_seconds(overlap_->latest_start));
  }

  EdgeSourcePtr source_;
  Time delay_;
  std::shared_ptr<Overlap> overlap_;
  Diagnostics& diagnostics_;
  std::optional<Time> end_;
  bool has_length_ = false;
  bool ended_ = false;
};

/// A name that another file has too gives way to the file's own name.
std::vector<Channel> distinct_channels(const EdgeSource& own,
                                       const std::vector<EdgeSourcePtr>& all) {
  std::vector<Channel> channels = own.info().channels;
  const std::string stem = printable(path_to_utf8(path_from_utf8(own.info().file).stem()));
  for (Channel& channel : channels) {
    const auto has_too = [&](const EdgeSourcePtr& other) {
      return other.get() != &own && find_name(other->info().channel_names(), channel.name);
    };
    if (std::any_of(all.begin(), all.end(), has_too))
      channel = {channels.size() == 1 ? stem : stem + '.' + channel.name, {}};
  }
  return channels;
}

void check_can_join(const CaptureInfo& info, const CaptureInfo& first) {
  if (info.from_byte_table)
    fail("{}: an analyzer's byte table has no waveforms to join to other files; give it alone",
         info.file);
  if (info.clock_time_of_zero.has_value() != first.clock_time_of_zero.has_value()) {
    fail("{} and {} share no time axis: only one has times of day; export both alike", first.file,
         info.file);
  }
}

}  // namespace

EdgeSourcePtr joined_files(std::vector<EdgeSourcePtr> files, Diagnostics& diagnostics) {
  CaptureInfo common{.sample_rate = files.front()->info().sample_rate};
  Names names;
  Time zero = Time::max();
  for (const EdgeSourcePtr& file : files) {
    const CaptureInfo& info = file->info();
    check_can_join(info, files.front()->info());
    if (contains(names, info.file)) fail("{} is given twice; keep one", info.file);
    names.push_back(info.file);
    zero = std::min(zero, info.clock_time_of_zero.value_or(0ns));
    common.channels_left_out += info.channels_left_out;
    if (!info.sample_rate ||
        info.sample_rate->hertz != common.sample_rate.value_or(Frequency{}).hertz)
      common.sample_rate.reset();
  }
  common.file = join(names, " + ");

  std::vector<CaptureInfo> infos(files.size(), common);
  for (std::size_t i = 0; i < files.size(); ++i)
    infos[i].channels = distinct_channels(*files[i], files);
  const auto overlap = std::make_shared<Overlap>(Overlap{.files_left = files.size()});
  for (std::size_t i = 0; i < files.size(); ++i) {
    const Time delay = files[i]->info().clock_time_of_zero.value_or(0ns) - zero;
    if (delay > limits::time / 4)
      fail("{} starts decades after the others; is it of the same capture?", names[i]);
    files[i] =
        std::make_unique<FilePart>(std::move(files[i]), infos[i], delay, overlap, diagnostics);
  }
  return merged(std::move(files));
}

}  // namespace vfdproto
