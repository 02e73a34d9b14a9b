// What the readers of each CSV shape share: rows split into cells, with errors that name the line.
#pragma once

#include "capture/csv/times.hpp"
#include "io/csv.hpp"

namespace vfdproto {

struct CsvRows {
  Input input;
  CsvLayout layout;
  Diagnostics* diagnostics;
  CsvCells cells;
  std::string_view line;

  /// Reads one line. False at the end; `cells` is left empty for a blank line or a comment.
  bool next_line();
  /// Reads on to the next line that has cells.
  bool next_row();
  /// Throws, unless this is a last line that was cut short: that is a warning.
  void reject(std::string_view cause) const;

  /// Notes what this row shows of a column whose first rows left that open.
  bool turns_to_volts(CsvLayout::Column& column) const;
  /// Each of these rejects the row if it returns nothing.
  std::optional<Time> time(const CsvTimes& times, std::size_t column, std::int64_t row,
                           Time previous) const;
  /// The cell as the levels of channel 0.
  [[nodiscard]] std::optional<Levels> level(const CsvLayout::Column& column) const;
  /// NaN for an empty cell.
  [[nodiscard]] std::optional<float> volts(const CsvLayout::Column& column) const;
};

EdgeSourcePtr read_csv_levels(CsvRows rows, const ReadOptions& options);
/// How far a file has been read as levels when one of its columns turns out to hold volts.
struct LevelsSoFar {
  std::int64_t rows = 0;
  Edge last{Time::min(), {}};
};

EdgeSourcePtr read_csv_volts(CsvRows rows, const ReadOptions& options);
/// Goes on from the row that `rows` has just read.
EdgeSourcePtr resume_csv_volts(CsvRows rows, const CsvTimes& times, LevelsSoFar so_far,
                               const ReadOptions& options);
EdgeSourcePtr read_csv_time_per_channel(CsvRows rows, const ReadOptions& options);
EdgeSourcePtr read_csv_byte_table(CsvRows rows);

EdgeSourcePtr read_csv_spi_export(CsvRows rows);

}  // namespace vfdproto
