// CSV in the shape of Logic 2's digital.csv.
#include <array>

#include "base/numbers.hpp"
#include "capture/writers.hpp"
#include "io/csv.hpp"
#include "io/digits.hpp"

namespace vfdproto {
namespace {

class CsvWriter final : public EdgeWriter {
 public:
  CsvWriter(const CaptureInfo& info, Output& out) : out_(out), channels_(info.channels.size()) {
    out << "Time [s]";
    for (const Channel& channel : info.channels) out << ',' << csv_cell(channel.name);
    out << '\n';
  }

  void write(std::span<const Edge> edges) override {
    for (const Edge& edge : edges) {
      char* at = write_time(out_.reserve(whole_seconds_.size() + 16 + 2 * channels_), edge.time);
      for (std::size_t i = 0; i < channels_; ++i) {
        *at++ = ',';
        *at++ = (edge.levels.unknown >> i & 1) != 0
                    ? 'X'
                    : static_cast<char>('0' + (edge.levels.high >> i & 1));
      }
      *at++ = '\n';
      out_.commit(at);
    }
  }

  void finish() override {}

 private:
  char* write_time(char* at, Time time) {
    const std::int64_t second = time / 1s * 2 - (time < 0ns ? 1 : 0);  // -0 differs from 0.
    if (second != second_ || whole_size_ == 0) {
      const std::string text = format_seconds(time);
      whole_size_ = text.copy(whole_seconds_.data(), text.size() - 9);
      second_ = second;
    }
    std::memcpy(at, whole_seconds_.data(), whole_seconds_.size());
    return write_digits<9>(at + whole_size_,
                           static_cast<std::uint32_t>(std::abs((time % 1s).count())));
  }

  Output& out_;
  std::size_t channels_;
  std::array<char, 16> whole_seconds_{};  ///< "-12.", kept from row to row.
  std::size_t whole_size_ = 0;
  std::int64_t second_ = 0;
};

}  // namespace

std::unique_ptr<EdgeWriter> make_csv_writer(const CaptureInfo& info, Output& out) {
  return std::make_unique<CsvWriter>(info, out);
}

}  // namespace vfdproto
