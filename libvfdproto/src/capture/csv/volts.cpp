// CSV from oscilloscopes and from analog channels.
#include "capture/analog.hpp"
#include "capture/csv/rows.hpp"

namespace vfdproto {
namespace {

class VoltRows final : public AnalogRows {
 public:
  VoltRows(CsvRows rows, CsvTimes times) : rows_(std::move(rows)), times_(std::move(times)) {}

  std::optional<Time> next(std::span<float> volts) override {
    if (!rows_.next_row()) return std::nullopt;
    const auto time = rows_.time(times_, rows_.layout.time_column.value_or(0), row_++, previous_);
    if (!time) return std::nullopt;
    for (std::size_t i = 0; i < volts.size(); ++i) {
      const CsvLayout::Column& column = rows_.layout.columns[i];
      if (!column.analog && !rows_.level(column)) return std::nullopt;
      const auto value = rows_.volts(column);
      if (!value) return std::nullopt;
      volts[i] = *value;
    }
    previous_ = *time;
    return time;
  }

 private:
  CsvRows rows_;
  CsvTimes times_;
  std::int64_t row_ = 0;
  Time previous_ = Time::min();
};

}  // namespace

EdgeSourcePtr read_csv_volts(CsvRows rows, const ReadOptions& options) {
  CsvTimes times(rows.layout, rows.input, options);
  CaptureInfo info = times.info(rows.input.name());
  ChannelMask logic = 0;
  for (const CsvLayout::Column& column : rows.layout.columns) {
    info.add_channel(column.name);
    if (!column.analog) logic |= channel_bit(info.channels.size() - 1);
  }
  return digitized(std::make_unique<VoltRows>(std::move(rows), std::move(times)), std::move(info),
                   options, logic);
}

}  // namespace vfdproto
