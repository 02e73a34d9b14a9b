// Saleae's .sal: a ZIP file with each digital channel as run lengths. The vendor does not specify
// it, so a member is used only after it has parsed to its last byte with every chunk's runs
// summing to the chunk's length.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/change_reader.hpp"
#include "capture/filters.hpp"
#include "capture/formats.hpp"
#include "capture/sample_clock.hpp"
#include "io/binary_input.hpp"
#include "io/json_reader.hpp"
#include "io/zip_reader.hpp"

namespace vfdproto {
namespace {

constexpr std::string_view remedy =
    "this .sal file cannot be read safely, so export the raw data from Logic 2 as CSV or binary";

class RunReader final : public ChangeReader {
 public:
  RunReader(CaptureInfo info, Input input)
      : ChangeReader(std::move(info)), input_(std::move(input), remedy) {
    if (input_.u64() != load_word("<SALEAE>")) input_.reject("the <SALEAE> mark is missing");
    version_ = input_.u32();
    if (version_ < 1 || version_ > 3)
      input_.reject(formatted("inner version {} is unknown", version_));
    if (input_.u32() != 100 || input_.u8() != 1)
      input_.reject("the header is not that of a digital channel");
    info_.sample_rate = input_.checked_rate(input_.f64());
    clock_.emplace(*info_.sample_rate, input_.name());
    input_.u64();  // The wall-clock start, in two parts.
    input_.f64();
    first_ = optional_sample();
    last_ = optional_sample();
    chunks_left_ = input_.u64();
  }

  /// The ends of a trimmed capture; the stored data goes on beyond them.
  [[nodiscard]] std::optional<Time> first() const { return first_; }
  [[nodiscard]] std::optional<Time> last() const { return last_; }

 private:
  std::int64_t sample_number() {
    const std::uint64_t sample = input_.u64();
    if (sample >> 62 != 0) input_.reject("a sample number is out of range");
    return static_cast<std::int64_t>(sample);
  }

  std::optional<Time> optional_sample() {
    const std::uint64_t flag = input_.u8();
    if (flag > 1) input_.reject("a flag is neither 0 nor 1");
    return flag == 1 ? std::optional(clock_->time_of(sample_number())) : std::nullopt;
  }

  bool produce() override {
    while (!batch_full()) {
      if (next_run_ < runs_.size()) {
        emit(clock_->time_of(sample_), {high_, 0});
        high_ ^= 1;
        sample_ += read_run();
        continue;
      }
      if (sample_ != chunk_end_) input_.reject("a chunk's runs do not sum to its length");
      if (chunks_left_ == 0) break;
      --chunks_left_;
      read_chunk();
    }
    if (batch_full()) return true;
    if (!input_.at_end()) input_.reject("data follows the last chunk");
    if (latest_time() != Time::min()) emit(clock_->time_of(sample_), latest_levels());
    return false;
  }

  void read_chunk() {
    const std::int64_t first = sample_number();
    if (first < sample_) input_.reject("chunks overlap");
    if (first > sample_ && latest_time() != Time::min()) emit(clock_->time_of(sample_), {0, 1});
    sample_ = first;
    chunk_end_ = sample_number();
    if (version_ == 1) {
      if (sample_number() != chunk_end_ - first) input_.reject("a chunk's sample count is wrong");
      input_.u64();  // The rate again, then a constant.
      input_.u64();
    } else {
      high_ = input_.unsigned_of(2);
    }
    const std::uint64_t size = input_.u64();
    if (size > (16U << 20)) input_.reject("a chunk is larger than the limit of 16 MiB");
    runs_.clear();
    next_run_ = 0;
    while (runs_.size() < size) runs_.push_back(static_cast<std::uint8_t>(input_.u8()));
    if (version_ == 1) read_seek_table();
    if (high_ > 1) input_.reject("a chunk has no starting level");
  }

  /// Only its first entry matters here: it holds the chunk's starting level.
  void read_seek_table() {
    high_ = 2;
    const std::uint64_t entries = input_.u64();
    for (std::uint64_t entry = 0; entry < entries; ++entry) {
      input_.u64();
      input_.u64();
      const std::uint64_t level = input_.u32();
      if (entry == 0) high_ = level;
    }
  }

  /// Six bits in the first byte, where 0x40 means more; then seven a byte, where 0x80 does.
  std::int64_t read_run() {
    const std::uint8_t lead = runs_[next_run_++];
    std::int64_t value = lead & 0x3F;
    if (lead >= 0x80) input_.reject("a run is of an unknown kind");
    for (bool more = (lead & 0x40) != 0; more;) {
      if (next_run_ == runs_.size() || value >> 54 != 0) input_.reject("a run does not end");
      more = (runs_[next_run_] & 0x80) != 0;
      value = value << 7 | (runs_[next_run_++] & 0x7F);
    }
    if (value >= chunk_end_ - sample_) input_.reject("a chunk's runs do not sum to its length");
    return value + 1;
  }

  BinaryInput input_;
  std::optional<SampleClock> clock_;
  std::optional<Time> first_, last_;
  std::uint64_t version_ = 0;
  std::uint64_t chunks_left_ = 0;
  std::vector<std::uint8_t> runs_;
  std::size_t next_run_ = 0;
  std::int64_t sample_ = 0;
  std::int64_t chunk_end_ = 0;
  ChannelMask high_ = 0;
};

/// Follows `keys` down from `value`. The layout changes between versions, so nothing is required.
const Json* dig(const Json* value, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    value = value != nullptr && value->kind == Json::Kind::object ? value->find(key) : nullptr;
  }
  return value;
}

std::string text_of(const Json* value) { return value != nullptr ? value->text : ""; }

std::string channel_name(const Json& meta, std::uint64_t number) {
  if (const Json* rows = dig(&meta, {"data", "rowsSettings"})) {
    for (const Json& row : rows->items) {
      const bool digital = text_of(dig(&row, {"channel", "type"})) == "Digital";
      std::string name = text_of(dig(&row, {"name"}));
      if (digital && !name.empty() &&
          parse_unsigned(text_of(dig(&row, {"channel", "deviceChannel"}))) == number)
        return name;
    }
  }
  return formatted("Channel {}", number);
}

}  // namespace

EdgeSourcePtr read_saleae_archive(const std::shared_ptr<ZipReader>& archive,
                                  const ReadOptions& options) {
  const Json meta = read_json(archive->open("meta.json"), *options.diagnostics);
  std::map<std::uint64_t, std::string> members;
  for (const auto& [name, member] : archive->members()) {
    if (!name.starts_with("digital-") || !name.ends_with(".bin")) continue;
    if (const auto number = parse_unsigned(name.substr(8, name.size() - 12)))
      members[*number] = name;
  }
  if (members.empty()) {
    fail(
        "{}: no digital channels, and analog ones are stored without their calibration; export the "
        "raw data from Logic 2 as CSV or binary",
        archive->name());
  }
  if (members.size() > limits::channels)
    fail("{}: more channels than the limit of {}", archive->name(), limits::channels);

  const Json* shown = dig(&meta, {"data", "captureProgress", "processedInterval"});
  auto from = parse_scaled_time(text_of(dig(shown, {"begin"})), 9);
  auto to = parse_scaled_time(text_of(dig(shown, {"end"})), 9);
  std::vector<EdgeSourcePtr> parts;
  for (const auto& [number, member] : members) {
    CaptureInfo info{archive->name()};
    info.add_channel(channel_name(meta, number));
    RunReader trial(info, archive->open(member));
    for (Edges batch; trial.read(batch);) continue;
    if (trial.first()) from = trial.first();
    if (trial.last()) to = trial.last();
    parts.push_back(std::make_unique<RunReader>(info, archive->open(member)));
  }
  if (from && to && *from > *to)
    fail("{}: the capture ends before it begins; {}", archive->name(), remedy);
  return clipped(merged(std::move(parts)), from, to);
}

}  // namespace vfdproto
