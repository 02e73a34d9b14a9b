// CSV from oscilloscopes and from analog channels.
#include <algorithm>
#include <cmath>

#include "capture/csv/rows.hpp"
#include "capture/csv/sliced_rows.hpp"
#include "capture/csv/volt_scanner.hpp"

namespace vfdproto {
namespace {

class VoltRows final : public AnalogSource {
 public:
  VoltRows(CsvRows rows, CsvTimes times)
      : rows_(std::move(rows)),
        times_(std::move(times)),
        scanner_(rows_.layout, times_),
        slices_(rows_.input, [this](std::string_view lines, AnalogBlock& block) {
          return scanner_.scan(lines, block);
        }) {}

  /// The last levels count as samples, since a line may never return to its zero.
  void resume(LevelsSoFar so_far) {
    row_ = so_far.rows;
    previous_ = so_far.last.time;
    if (so_far.rows > 0) {
      odd_rows_.times.push_back(previous_);
      for (std::size_t i = 0; i < rows_.layout.columns.size(); ++i) {
        const Levels levels = so_far.last.levels;
        odd_rows_.volts.push_back(
            (levels.unknown >> i & 1) != 0 ? NAN : static_cast<float>(levels.high >> i & 1));
      }
    }
    rows_.cells.split(rows_.line, rows_.layout.delimiter);
    read_any_row();
  }

  const AnalogBlock* read() override {
    constexpr std::size_t block_rows = 2048;
    while (odd_rows_.times.size() < block_rows) {
      if (!slices_.is_ahead() && !rows_.input.has_line()) {
        if (!odd_rows_.times.empty()) break;
        rows_.input.peek_lines(1);
      }
      if (const AnalogBlock* plain = read_plain_rows()) {
        if (odd_rows_.times.empty()) return plain;
        odd_rows_.times.insert(odd_rows_.times.end(), plain->times.begin(), plain->times.end());
        odd_rows_.volts.insert(odd_rows_.volts.end(), plain->volts.begin(), plain->volts.end());
      } else if (rows_.next_row()) {
        read_any_row();
      } else if (odd_rows_.times.empty()) {
        return nullptr;
      } else {
        break;
      }
    }
    std::swap(given_, odd_rows_);
    odd_rows_.times.clear();
    odd_rows_.volts.clear();
    return &given_;
  }

  [[nodiscard]] ChannelMask logic_channels() const override {
    ChannelMask logic = 0;
    for (std::size_t i = 0; i < rows_.layout.columns.size(); ++i) {
      if (!rows_.layout.columns[i].analog && !rows_.layout.columns[i].only_zeros)
        logic |= channel_bit(i);
    }
    return logic;
  }

 private:
  const AnalogBlock* read_plain_rows() {
    if (row_ < doubted_until_) return nullptr;
    auto& slice = slices_.next();
    if (slice.bytes_parsed == 0) return nullptr;
    std::vector<Time>& times = slice.parsed.times;
    times_.correct(times, row_);
    if (times.front() < previous_ || !std::is_sorted(times.begin(), times.end())) {
      slices_.drop();
      doubted_until_ = row_ + std::ssize(times);
      return nullptr;
    }
    rows_.input.consume(slice.bytes_parsed);
    rows_.input.count_lines(times.size());
    row_ += std::ssize(times);
    previous_ = times.back();
    return &slice.parsed;
  }

  void read_any_row() {
    const auto time = rows_.time(times_, rows_.layout.time_column.value_or(0), row_++, previous_);
    if (!time) return;
    for (CsvLayout::Column& column : rows_.layout.columns) {
      const bool was_open = column.only_zeros;
      rows_.turns_to_volts(column);
      if (was_open != column.only_zeros) scanner_ = VoltScanner(rows_.layout, times_);
      const auto value = column.analog || column.pod_bit || rows_.level(column)
                             ? rows_.volts(column)
                             : std::nullopt;
      if (!value) {
        odd_rows_.volts.resize(odd_rows_.times.size() * rows_.layout.columns.size());
        return;
      }
      odd_rows_.volts.push_back(*value);
    }
    odd_rows_.times.push_back(previous_ = *time);
  }

  CsvRows rows_;
  CsvTimes times_;
  VoltScanner scanner_;
  SlicedRows<AnalogBlock> slices_;
  AnalogBlock odd_rows_, given_;
  std::int64_t row_ = 0;
  std::int64_t doubted_until_ = 0;  ///< Time runs backwards before this row.
  Time previous_ = Time::min();
};

CaptureInfo info_of(const CsvRows& rows, const CsvTimes& times) {
  CaptureInfo info = times.info(rows.input.name());
  rows.layout.add_channels_to(info);
  return info;
}

}  // namespace

EdgeSourcePtr read_csv_volts(CsvRows rows, const ReadOptions& options) {
  const CsvTimes times(rows.layout, rows.input, options);
  CaptureInfo info = info_of(rows, times);
  return digitized(std::make_unique<VoltRows>(std::move(rows), times), std::move(info), options);
}

EdgeSourcePtr resume_csv_volts(CsvRows rows, const CsvTimes& times, LevelsSoFar so_far,
                               const ReadOptions& options) {
  CaptureInfo info = info_of(rows, times);
  auto volts = std::make_unique<VoltRows>(std::move(rows), times);
  volts->resume(so_far);
  return digitized(std::move(volts), std::move(info), options);
}

}  // namespace vfdproto
