// sigrok's .sr, version 2. The sample rate may depend on every edge, so they wait in a spool.
#include <cmath>
#include <cstring>

#include "base/numbers.hpp"
#include "capture/edge_spool.hpp"
#include "capture/key_file.hpp"
#include "capture/time_grid.hpp"
#include "capture/writers.hpp"
#include "io/zip_writer.hpp"

namespace vfdproto {
namespace {

class SigrokWriter final : public EdgeWriter {
 public:
  SigrokWriter(CaptureInfo info, Output& out, Diagnostics& diagnostics)
      : info_(std::move(info)),
        out_(out),
        diagnostics_(diagnostics),
        unit_size_((info_.channels.size() + 7) / 8),
        chunk_(chunk_samples * unit_size_) {}

  [[gnu::flatten]] void write(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      if (!start_) start_ = edge.time;
      end_ = edge.time;
      if (!info_.sample_rate) grid_.add(edge);
      spool_.push(edge);
    }
  }

  void finish() override {
    const Frequency rate{std::max(std::round(info_.sample_rate.value_or(grid_.rate()).hertz), 1.0)};
    const Time start = start_.value_or(0ns);
    if (share_of(end_ - start, 1s) * rate.hertz > static_cast<double>(limits::written_samples)) {
      fail("{} at {} is more than the limit of {} samples; give a lower --samplerate, or write VCD",
           format_duration(end_ - start), format_frequency(rate), limits::written_samples);
    }
    zip_.add("version", "2");
    zip_.add("metadata", metadata(rate));
    write_samples(rate, start);
    if (filled_ > 0) write_chunk();
    zip_.finish(out_);
  }

 private:
  [[nodiscard]] std::string metadata(Frequency rate) const {
    std::string text = formatted(
        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal "
        "probes={}\nsamplerate={:.0f} Hz\ntotal analog=0\n",
        info_.channels.size(), rate.hertz);
    for (std::size_t i = 0; i < info_.channels.size(); ++i)
      text += formatted("probe{}={}\n", i + 1, key_file_value(info_.channels[i].name));
    return text + formatted("unitsize={}\n", unit_size_);
  }

  void write_samples(Frequency rate, Time start) {
    const auto samples_in = [rate](Time span) {
      return std::llround(static_cast<double>(span.count()) * rate.hertz * 1e-9);
    };
    const Time origin = grid_.origin().value_or(start);
    const std::int64_t lead =
        origin == start ? 0 : std::max<std::int64_t>(samples_in(origin - start), 1);
    std::int64_t written = 0;
    ChannelMask high = 0;
    bool last_changed = true;
    spool_.rewind();
    while (const Edge* edge = spool_.next()) {
      const std::int64_t sample = edge->time == start ? 0 : lead + samples_in(edge->time - origin);
      // The format has no "unknown": a gap keeps the level before it.
      const ChannelMask next =
          (edge->levels.high & ~edge->levels.unknown) | (high & edge->levels.unknown);
      if (edge->levels.unknown != 0 && edge->time != end_) {
        diagnostics_.report_once(
            Fault::data_gap,
            "a .sr file cannot mark missing data, so gaps keep the level before them");
      }
      if (sample <= written && written > 0 && next != high) {
        fail("at {}, two edges at {} s fall in one sample; give a higher --samplerate",
             format_frequency(rate), format_seconds(edge->time));
      }
      fill(high, sample - written);
      written = std::max(written, sample);
      last_changed = next != high || written == 0;
      high = next;
    }
    if (last_changed) fill(high, 1);
  }

  void fill(ChannelMask high, std::int64_t samples) {
    const std::size_t chunk_size = chunk_.size();
    for (auto rest = static_cast<std::uint64_t>(std::max<std::int64_t>(samples, 0)) * unit_size_;
         rest > 0;) {
      const std::size_t at = filled_;
      const auto size = static_cast<std::size_t>(std::min<std::uint64_t>(rest, chunk_size - at));
      std::memset(&chunk_[at], static_cast<char>(high), size);
      for (std::size_t byte = 1; byte < unit_size_; ++byte) {
        for (std::size_t i = at + byte; i < at + size; i += unit_size_)
          chunk_[i] = static_cast<char>(high >> (8 * byte));
      }
      rest -= size;
      filled_ += size;
      if (filled_ == chunk_size) write_chunk();
    }
  }

  void write_chunk() {
    zip_.add(formatted("logic-1-{}", ++chunks_), {chunk_.data(), std::exchange(filled_, 0)});
  }

  static constexpr std::size_t chunk_samples = 1U << 20;
  CaptureInfo info_;
  Output& out_;
  Diagnostics& diagnostics_;
  std::size_t unit_size_;
  EdgeSpool spool_;
  TimeGrid grid_;
  std::optional<Time> start_;
  Time end_{0};
  ZipWriter zip_;
  std::vector<char> chunk_;
  std::size_t filled_ = 0;
  std::size_t chunks_ = 0;
};

}  // namespace

std::unique_ptr<EdgeWriter> make_sigrok_writer(const CaptureInfo& info, Output& out,
                                               Diagnostics& diagnostics) {
  return std::make_unique<SigrokWriter>(info, out, diagnostics);
}

}  // namespace vfdproto
