// DSView's .dsl: a ZIP file in which each channel is a bit stream of its own, earliest in bit 0.
#include "capture/change_reader.hpp"
#include "capture/filters.hpp"
#include "capture/formats.hpp"
#include "capture/key_file.hpp"
#include "capture/sample_clock.hpp"
#include "io/repeats.hpp"
#include "io/zip_reader.hpp"

namespace vfdproto {
namespace {

class BitStreamReader final : public ChangeReader {
 public:
  BitStreamReader(CaptureInfo info, Input input, std::int64_t samples, InputHooks hooks)
      : ChangeReader(std::move(info)),
        input_(std::move(input)),
        clock_(*info_.sample_rate, info_.file),
        samples_(samples),
        hooks_(std::move(hooks)) {}

 private:
  bool produce() override {
    if (input_.peek(1).empty()) {
      if (sample_ > 0) emit(clock_.time_of(std::min(sample_, samples_)), latest_levels());
      return false;
    }
    const std::string_view window = input_.window();
    std::size_t at = 0;
    while (at < window.size() && !batch_full()) {
      const auto byte = static_cast<std::uint8_t>(window[at++]);
      for (int bit = 0; bit < 8; ++bit, ++sample_) {
        const Levels levels{byte >> bit & 1U, 0};
        if (sample_ < samples_ && (sample_ == 0 || levels != latest_levels()))
          emit(clock_.time_of(sample_), levels);
      }
      if (byte != 0 && byte != 0xFF) continue;
      const std::size_t same = repeat_length(window.data() + at, window.size() - at, 1);
      at += same;
      sample_ += 8 * static_cast<std::int64_t>(same);
    }
    input_.consume(at);
    if (hooks_.progress)
      hooks_.progress(static_cast<double>(sample_) / static_cast<double>(samples_));
    return true;
  }

  Input input_;
  SampleClock clock_;
  std::int64_t samples_;
  InputHooks hooks_;
  std::int64_t sample_ = 0;
};

}  // namespace

EdgeSourcePtr read_dsview_archive(const std::shared_ptr<ZipReader>& archive,
                                  const ReadOptions& options) {
  const KeyFile header(archive->open("header"));
  if (header.number("device mode").value_or(0) != 0) {
    fail("{}: an oscilloscope or analog session; export it from DSView as CSV", archive->name());
  }
  if (archive->has("data"))
    fail("{}: DSView format version 1; save it with a newer DSView, or export CSV",
         archive->name());
  const Frequency rate = options.required_rate(header.sample_rate(), archive->name());
  const auto samples = static_cast<std::int64_t>(
      std::min<std::uint64_t>(header.number("total samples").value_or(INT64_MAX), INT64_MAX));

  std::vector<EdgeSourcePtr> parts;
  for (const auto& [number, name] : header.numbered("probe")) {
    const Names blocks = archive->numbered(formatted("L-{}/", number), 0);
    if (blocks.empty()) continue;
    CaptureInfo info{.file = archive->name(), .sample_rate = rate};
    info.add_channel(name);
    parts.push_back(
        std::make_unique<BitStreamReader>(info, Input(info.file, archive->stream(blocks), 1U << 16),
                                          samples, parts.empty() ? options.hooks : InputHooks()));
  }
  if (parts.empty() || samples == 0)
    fail("{}: the archive holds no logic samples; export it from DSView as CSV", archive->name());
  return merged(std::move(parts));
}

}  // namespace vfdproto
