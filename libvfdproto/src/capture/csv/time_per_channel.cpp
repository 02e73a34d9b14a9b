// Logic 1.x mixed exports. Each digital channel lists its own changes beside its own times, so a
// row is no moment in time: the columns are set aside whole, then merged.
#include "base/strings.hpp"
#include "capture/analog/digitizer.hpp"
#include "capture/csv/rows.hpp"
#include "capture/filters.hpp"
#include "io/spool.hpp"

namespace vfdproto {
namespace {

class ChannelChanges final : public AnalogChannel {
 public:
  void add(Time time, float value) {
    points_.push({time, value});
    latest_ = time;
  }
  void rewind() { points_.rewind(); }
  [[nodiscard]] Time latest() const { return latest_; }

  std::optional<Time> next(float& volts) override {
    const Point* point = points_.next();
    if (point == nullptr) return std::nullopt;
    volts = static_cast<float>(point->value);
    return point->time;
  }

 private:
  struct Point {
    Time time;
    double value;
  };
  Spool<Point> points_;
  Time latest_ = Time::min();
};

std::size_t time_column_of(const CsvLayout& layout, std::size_t column) {
  while (column > 0 && !same_name(layout.headings[column], layout.headings[0])) --column;
  return column;
}

}  // namespace

EdgeSourcePtr read_csv_time_per_channel(CsvRows rows, const ReadOptions& options) {
  const CsvTimes times(rows.layout, rows.input, options);
  const std::vector<CsvLayout::Column>& columns = rows.layout.columns;
  CaptureInfo all{rows.input.name()};
  std::vector<std::unique_ptr<ChannelChanges>> tracks;
  for (const CsvLayout::Column& column : columns) {
    constexpr std::string_view suffix = "-digital";
    all.add_channel(column.name.substr(
        0, column.name.size() - (lower(column.name).ends_with(suffix) ? suffix.size() : 0)));
    tracks.push_back(std::make_unique<ChannelChanges>());
  }

  for (std::int64_t row = 0; rows.next_row(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::size_t time_column = time_column_of(rows.layout, columns[i].index);
      if (rows.cells[time_column].empty() && rows.cells[columns[i].index].empty()) continue;
      const auto time = rows.time(times, time_column, row, tracks[i]->latest());
      if (!time || (!columns[i].analog && !rows.level(columns[i]))) break;
      if (const auto value = rows.volts(columns[i])) tracks[i]->add(*time, *value);
    }
  }

  std::vector<EdgeSourcePtr> parts;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    tracks[i]->rewind();
    ReadOptions track_options = options;
    if (!columns[i].analog) track_options.threshold = Voltage{0.5};
    parts.push_back(digitized(std::move(tracks[i]), {all.file, {all.channels[i]}}, track_options));
  }
  return merged(std::move(parts));
}

}  // namespace vfdproto
