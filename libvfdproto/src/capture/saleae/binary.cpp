// Logic 2's binary export: a file for each channel, with edge times or volts.
#include <filesystem>
#include <map>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/analog/digitizer.hpp"
#include "capture/change_reader.hpp"
#include "capture/filters.hpp"
#include "capture/formats.hpp"
#include "capture/sample_clock.hpp"
#include "io/binary_input.hpp"
#include "io/text_input.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {
namespace {

/// Version 0 is one chunk. Version 1 counts them, and the time between two is missing data.
std::uint64_t read_chunk_count(BinaryInput& input, std::uint64_t version) {
  return version == 0 ? 1 : input.u64();
}

class DigitalReader final : public ChangeReader {
 public:
  DigitalReader(CaptureInfo info, BinaryInput input, std::uint64_t version)
      : ChangeReader(std::move(info)),
        input_(std::move(input)),
        version_(version),
        chunks_left_(read_chunk_count(input_, version)) {}

 private:
  bool produce() override {
    for (std::size_t step = 0; step < batch_edges; ++step) {
      if (edges_left_ > 0) {
        --edges_left_;
        emit(checked(input_.seconds()), {latest_levels().high ^ 1, 0});
      } else if (chunks_left_ > 0) {
        --chunks_left_;
        start_chunk();
      } else {
        if (!input_.at_end()) input_.reject("data follows the last edge");
        if (end_) emit(std::max(*end_, latest_time()), latest_levels());
        return false;
      }
    }
    return true;
  }

  void start_chunk() {
    const std::uint64_t level = input_.u32();
    if (level > 1) input_.reject("the starting level is neither 0 nor 1");
    if (version_ == 1) input_.f64();  // The sample rate.
    const Time begin = checked(input_.seconds());
    if (end_ && begin > *end_) emit(std::max(*end_, latest_time()), {0, 1});
    emit(begin, {level, 0});
    end_ = input_.seconds();
    edges_left_ = input_.u64();
  }

  [[nodiscard]] Time checked(Time time) const {
    if (time < latest_time()) input_.reject("time runs backwards");
    return time;
  }

  BinaryInput input_;
  std::uint64_t version_;
  std::uint64_t chunks_left_;
  std::uint64_t edges_left_ = 0;
  std::optional<Time> end_;
};

class Waveforms final : public AnalogChannel {
 public:
  Waveforms(BinaryInput input, std::uint64_t version)
      : input_(std::move(input)),
        version_(version),
        chunks_left_(read_chunk_count(input_, version)) {}

  std::optional<Time> next(float& volts) override {
    while (samples_left_ == 0) {
      if (chunks_left_-- == 0) return std::nullopt;
      start_chunk();
    }
    --samples_left_;
    const float value = input_.f32();
    volts = std::isfinite(value) ? value : NAN;
    return latest_ = begin_ + clock_->time_of(sample_++);
  }

 private:
  void start_chunk() {
    begin_ = input_.seconds();
    if (begin_ < latest_) input_.reject("time runs backwards");
    if (version_ == 1) input_.f64();  // The trigger time.
    const double rate = version_ == 1 ? input_.f64() : static_cast<double>(input_.u64());
    const std::uint64_t downsample = std::max<std::uint64_t>(input_.u64(), 1);
    clock_.emplace(input_.checked_rate(rate / static_cast<double>(downsample)), input_.name());
    samples_left_ = input_.u64();
    sample_ = 0;
  }

  BinaryInput input_;
  std::uint64_t version_;
  std::uint64_t chunks_left_;
  std::uint64_t samples_left_ = 0;
  std::int64_t sample_ = 0;
  std::optional<SampleClock> clock_;
  Time begin_{0};
  Time latest_ = Time::min();
};

/// The 3 of "digital_3.bin". The files hold no names of their own.
std::optional<std::uint64_t> channel_number(std::string_view path) {
  const std::size_t mark = path.rfind('_');
  const std::size_t extension = path.rfind(".bin");
  if (mark == std::string_view::npos || extension == std::string_view::npos || extension < mark)
    return std::nullopt;
  return parse_unsigned(path.substr(mark + 1, extension - mark - 1));
}

}  // namespace

EdgeSourcePtr read_saleae_binary(Input input, const ReadOptions& options) {
  CaptureInfo info{.file = input.name(), .sample_rate = options.sample_rate};
  info.add_channel(formatted("Channel {}", channel_number(input.name()).value_or(0)));
  BinaryInput binary(std::move(input), "export the raw data from Logic 2 again, as CSV or binary");
  if (binary.u64() != load_word("<SALEAE>")) binary.reject("the <SALEAE> mark is missing");
  const std::uint64_t version = binary.u32();
  const std::uint64_t type = binary.u32();
  if (type >= 100)
    fail(
        "{}: this was unpacked from a .sal file; give the .sal file itself, or export the raw data "
        "as CSV or binary",
        info.file);
  if (version > 1 || type > 1)
    binary.reject(formatted("version {}, type {} is unknown", version, type));
  if (type == 0)
    return std::make_unique<DigitalReader>(std::move(info), std::move(binary), version);
  return digitized(std::make_unique<Waveforms>(std::move(binary), version), std::move(info),
                   options);
}

EdgeSourcePtr read_saleae_folder(const std::string& folder, const ReadOptions& options) {
  std::map<std::uint64_t, std::string> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path_from_utf8(folder), error)) {
    const std::string name = path_to_utf8(entry.path().filename());
    const auto number = channel_number(name);
    // A channel recorded both ways is read from its digital file.
    if (number && name.starts_with("digital_")) files[*number] = path_to_utf8(entry.path());
    if (number && name.starts_with("analog_")) files.emplace(*number, path_to_utf8(entry.path()));
  }
  if (files.empty()) {
    const std::filesystem::path csv = path_from_utf8(folder) / "digital.csv";
    if (std::filesystem::exists(csv, error))
      return read_csv(as_text(Input::open(path_to_utf8(csv), options.hooks)), options);
    fail(
        "{}: a folder, but not a Logic 2 export (no digital_N.bin or digital.csv); give the "
        "capture's file or files",
        folder);
  }
  std::vector<EdgeSourcePtr> parts;
  parts.reserve(files.size());
  for (const auto& [number, path] : files) {
    parts.push_back(read_saleae_binary(
        unzipped(Input::open(path, parts.empty() ? options.hooks : InputHooks())), options));
  }
  return merged(std::move(parts));
}

}  // namespace vfdproto
