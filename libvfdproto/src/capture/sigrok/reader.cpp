// sigrok's .sr: a ZIP file of raw samples in numbered chunks, described by a key file.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/analog/digitizer.hpp"
#include "capture/change_reader.hpp"
#include "capture/filters.hpp"
#include "capture/formats.hpp"
#include "capture/key_file.hpp"
#include "capture/sample_clock.hpp"
#include "capture/sigrok/sample_scanner.hpp"
#include "io/binary_input.hpp"
#include "io/zip_reader.hpp"

namespace vfdproto {
namespace {

/// Version 1 has one member named `stem`, and version 2 usually chunks: go by what is there.
Names chunks_of(const ZipReader& archive, const std::string& stem) {
  return archive.has(stem) ? Names{stem} : archive.numbered(stem + '-', 1);
}

class LogicReader final : public ChangeReader {
 public:
  LogicReader(CaptureInfo info, std::vector<SampleScanner::Piece> pieces, std::size_t unit_size,
              std::vector<std::size_t> bits, std::int64_t samples, InputHooks hooks)
      : ChangeReader(std::move(info)),
        clock_(*info_.sample_rate, info_.file),
        samples_(samples),
        hooks_(std::move(hooks)),
        scanner_(std::move(pieces), unit_size, std::move(bits), clock_) {}

 private:
  bool produce() override {
    if (!scanner_.next(changes_)) {
      emit(clock_.time_of(samples_), latest_levels());
      return false;
    }
    emit_changes(changes_);
    if (hooks_.progress && !changes_.empty()) {
      hooks_.progress(share_of(changes_.back().time, clock_.time_of(samples_)));
    }
    return true;
  }

  SampleClock clock_;
  std::int64_t samples_;
  InputHooks hooks_;
  Edges changes_;
  SampleScanner scanner_;
};

class AnalogSamples final : public AnalogChannel {
 public:
  AnalogSamples(Input input, Frequency rate)
      : input_(std::move(input), "save the file again"), clock_(rate, input_.name()) {}

  std::optional<Time> next(float& volts) override {
    if (input_.at_end()) return std::nullopt;
    const float value = input_.f32();
    volts = std::isfinite(value) ? value : NAN;
    return clock_.time_of(sample_++);
  }

 private:
  BinaryInput input_;
  SampleClock clock_;
  std::int64_t sample_ = 0;
};

/// Samples that change all the time are sooner unpacked and then scanned.
bool is_mostly_idle(const ZipMember& member, std::uint64_t unit_size) {
  return member.method == zip::deflated && !member.encrypted &&
         member.stored_size < member.size / 16 && member.size % unit_size == 0 &&
         ChangeInflater::suits(static_cast<std::size_t>(unit_size));
}

EdgeSourcePtr read_logic(const std::shared_ptr<ZipReader>& archive, const KeyFile& metadata,
                         const Names& chunks, CaptureInfo info, const ReadOptions& options) {
  const std::uint64_t unit_size = metadata.number("unitsize").value_or(0);
  if (unit_size == 0 || unit_size > 1024)
    fail("{}: metadata needs a unitsize from 1 to 1024; save the file again", info.file);
  // "total probes" can exceed the sample's width, and disabled probes keep their bit.
  std::vector<std::size_t> bits;
  for (const auto& [number, name] : metadata.numbered("probe")) {
    if (number == 0 || number > 8 * unit_size) continue;
    info.add_channel(name);
    bits.push_back(static_cast<std::size_t>(number - 1));
  }
  if (bits.empty()) fail("{}: metadata names no probes; save the file again", info.file);

  // A piece must start on a whole sample, so a chunk that splits one is joined to the next.
  std::vector<SampleScanner::Piece> pieces;
  Names group;
  std::uint64_t bytes = 0;
  std::int64_t first_sample = 0;
  for (const std::string& chunk : chunks) {
    group.push_back(chunk);
    bytes += std::min<std::uint64_t>(archive->members().at(chunk).size, std::uint64_t{1} << 44);
    if (bytes % unit_size != 0 && &chunk != &chunks.back()) continue;
    pieces.push_back({[archive, group] { return archive->stream(group); }, first_sample});
    if (const ZipMember& member = archive->members().at(chunk);
        group.size() == 1 && is_mostly_idle(member, unit_size)) {
      pieces.back().open_changes = [archive, chunk, member, unit_size] {
        return ChangeInflater(archive->open_packed(chunk), static_cast<std::size_t>(unit_size),
                              member.size, member.crc);
      };
    }
    group.clear();
    first_sample = static_cast<std::int64_t>(bytes / unit_size);
  }
  if (first_sample == 0) fail("{}: the archive holds no samples; capture again", info.file);
  if (bytes % unit_size != 0) {
    options.diagnostics->report_once(
        Fault::cut_line, "{}: the last sample is cut short and was left out", info.file);
  }
  return std::make_unique<LogicReader>(std::move(info), std::move(pieces), unit_size,
                                       std::move(bits), first_sample, options.hooks);
}

}  // namespace

EdgeSourcePtr read_sigrok_archive(const std::shared_ptr<ZipReader>& archive,
                                  const ReadOptions& options) {
  const std::string version(trim(archive->open("version").peek(16)));
  if (version != "1" && version != "2") {
    fail("{}: sigrok format version {} is not supported; export the capture as VCD or CSV",
         archive->name(), quote(version));
  }
  const KeyFile metadata(archive->open("metadata"));
  const CaptureInfo common{
      .file = archive->name(),
      .sample_rate = options.required_rate(metadata.sample_rate(), archive->name())};

  std::vector<EdgeSourcePtr> parts;
  const Names logic_chunks = chunks_of(*archive, metadata.find("capturefile").value_or("logic-1"));
  if (!logic_chunks.empty())
    parts.push_back(read_logic(archive, metadata, logic_chunks, common, options));
  for (const auto& [number, name] : metadata.numbered("analog")) {
    const Names chunks = chunks_of(*archive, formatted("analog-1-{}", number));
    if (chunks.empty() || parts.size() > limits::channels) continue;
    CaptureInfo info = common;
    info.add_channel(name);
    parts.push_back(digitized(std::make_unique<AnalogSamples>(
                                  Input(info.file, archive->stream(chunks)), *info.sample_rate),
                              info, options));
  }
  if (parts.empty()) fail("{}: the archive holds no samples; capture again", archive->name());
  return merged(std::move(parts));
}

}  // namespace vfdproto
