// VCD with scalar wires and the coarsest exact timescale, because sigrok expands each tick to a
// sample. That scale is known only at the end, so the edges wait in a spool.
#include <bit>
#include <charconv>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/edge_spool.hpp"
#include "capture/writers.hpp"
#include "io/digits.hpp"

namespace vfdproto {
namespace {

/// A name is one word, and must not look like a keyword.
std::string vcd_name(std::string name) {
  for (char& c : name) c = static_cast<unsigned char>(c) <= ' ' || c == '$' || c == 0x7F ? '_' : c;
  return name.empty() ? "_" : name;
}

char identifier(std::size_t channel) { return static_cast<char>('!' + channel); }

class VcdWriter final : public EdgeWriter {
 public:
  VcdWriter(CaptureInfo info, Output& out, Diagnostics& diagnostics)
      : info_(std::move(info)), out_(out), diagnostics_(diagnostics) {}

  [[gnu::flatten]] void write(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      if (!shift_) shift_ = std::max(-edge.time, 0ns);
      while ((edge.time + *shift_) % tick_ != 0ns) tick_ /= 10;
      spool_.push(edge);
    }
  }

  void finish() override {
    write_header();
    spool_.rewind();
    Levels before;
    ChannelMask forced = first_channels(info_.channels.size());
    while (const Edge* edge = spool_.next()) {
      char* at = out_.reserve(32 + 3 * limits::channels);
      *at++ = '#';
      at = write_ticks(at, (edge->time + *shift_) / tick_);
      *at++ = '\n';
      const Levels now = edge->levels;
      for (ChannelMask rest = (now.high ^ before.high) | (now.unknown ^ before.unknown) | forced;
           rest != 0; rest &= rest - 1) {
        const auto channel = static_cast<std::size_t>(std::countr_zero(rest));
        *at++ = "01xz"[(now.high >> channel & 1) + 2 * (now.unknown >> channel & 1)];
        *at++ = identifier(channel);
        *at++ = '\n';
      }
      out_.commit(at);
      before = now;
      forced = 0;
    }
  }

 private:
  char* write_ticks(char* at, std::int64_t ticks) {
    constexpr std::int64_t million = 1'000'000;
    if (ticks < million) return std::to_chars(at, at + 6, ticks).ptr;
    char* const text = millions_text_.data();
    if (std::exchange(millions_, ticks / million) != ticks / million)
      millions_size_ = std::to_chars(text, text + millions_text_.size(), millions_).ptr - text;
    std::memcpy(at, text, millions_text_.size());
    return write_digits<6>(at + millions_size_, static_cast<std::uint32_t>(ticks % million));
  }

  void write_header() {
    if (shift_ > 0ns) {
      diagnostics_.report_once(Fault::doubtful_times,
                               "VCD has no negative times, so all are later by {}",
                               format_duration(*shift_));
      out_.print("$comment times are later than the capture's by {} ns $end\n", shift_->count());
    }
    out_.print("$timescale {} $end\n$scope module capture $end\n", format_duration(tick_));
    for (std::size_t i = 0; i < info_.channels.size(); ++i) {
      out_.print("$var wire 1 {} {} $end\n", identifier(i), vcd_name(info_.channels[i].name));
    }
    out_ << "$upscope $end\n$enddefinitions $end\n";
  }

  CaptureInfo info_;
  Output& out_;
  Diagnostics& diagnostics_;
  EdgeSpool spool_;
  std::optional<Time> shift_;
  Time tick_ = 1s;
  std::int64_t millions_ = 0;  ///< Of ticks; their text is kept from edge to edge.
  std::array<char, 16> millions_text_{};
  std::ptrdiff_t millions_size_ = 0;
};

}  // namespace

std::unique_ptr<EdgeWriter> make_vcd_writer(const CaptureInfo& info, Output& out,
                                            Diagnostics& diagnostics) {
  return std::make_unique<VcdWriter>(info, out, diagnostics);
}

}  // namespace vfdproto
