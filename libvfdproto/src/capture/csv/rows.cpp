#include "capture/csv/rows.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/formats.hpp"

namespace vfdproto {

bool CsvRows::next_line() {
  const auto next = input.next_line();
  if (!next) return false;
  line = *next;
  const std::string_view text = trim(line);
  const bool skipped =
      text.empty() || text == "\x1A" || is_csv_comment(text) || text.starts_with("META ");
  if (!cells.split(skipped ? "" : line, layout.delimiter)) {
    reject("a quote is never closed");
    cells.split("", layout.delimiter);
  }
  const std::size_t columns = layout.headings.size();
  // DSView in a comma locale leaves the decimal comma unquoted.
  if (layout.preamble.from_dsview && cells.filled() == columns + 1) cells.join_first_two();
  if (cells.filled() > columns) {
    input.fail_here(
        "{} cells, but the heading has {}; if a decimal comma splits a number, export with a point "
        "or with semicolons",
        cells.filled(), columns);
  }
  return true;
}

bool CsvRows::next_row() {
  while (next_line()) {
    if (cells.filled() > 0) return true;
  }
  return false;
}

void CsvRows::reject(std::string_view cause) const {
  if (!input.line_was_cut()) input.fail_here("{}", cause);
  diagnostics->report_once(Fault::cut_line, "{}: the last line is cut short and was left out ({})",
                           input.place(), cause);
}

std::optional<Time> CsvRows::time(const CsvTimes& times, std::size_t column, std::int64_t row,
                                  Time previous) const {
  const auto value = times.time_of(cells[column], row);
  if (!value) {
    reject(formatted("{} is not a time like those above it; correct or delete this row",
                     quote(cells[column])));
  } else if (*value < previous) {
    reject(
        formatted("time runs backwards, from {} s to {} s; sort the rows by time, or export again",
                  format_seconds(previous), format_seconds(*value)));
    return std::nullopt;
  }
  return value;
}

std::optional<Levels> CsvRows::level(const CsvLayout::Column& column) const {
  const std::string_view cell = trim(cells[column.index]);
  if (cell == "0") return Levels{0, 0};
  if (cell == "1") return Levels{1, 0};
  if (same_name(cell, "x") || (cell.empty() && column.starts_late)) return Levels{0, 1};
  if (same_name(cell, "z")) return Levels{1, 1};
  // A spreadsheet may have formatted the level as "1.00".
  if (const double number = parse_real(cell).value_or(-1); number == 0 || number == 1)
    return Levels{number == 1 ? 1U : 0U, 0};
  reject(formatted("column {} ({}) holds {}, but a level is 0, 1 or X; correct or delete this row",
                   column.index + 1, column.name, cell.empty() ? "nothing" : quote(cell)));
  return std::nullopt;
}

bool CsvRows::turns_to_volts(CsvLayout::Column& column) const {
  const std::string_view cell = trim(cells[column.index]);
  if (!cell.empty()) column.starts_late = false;
  if (!column.only_zeros || cell.empty() || cell == "0") return false;
  const auto number = parse_real(cell);
  column.only_zeros = number == 0;
  // A whole number such as "2" is more likely a mistake.
  column.analog = number && *number != 0 && *number != 1 &&
                  (!parse_integer(cell) || std::abs(*number) > 100) && !input.line_was_cut();
  return column.analog;
}

std::optional<float> CsvRows::volts(const CsvLayout::Column& column) const {
  const std::string_view cell = trim(cells[column.index]);
  if (cell.empty() || same_name(cell, "x")) return NAN;
  if (column.pod_bit) {
    if (const auto levels = parse_unsigned(cell); levels && *levels <= 0xFF)
      return static_cast<float>(*levels >> *column.pod_bit & 1);
    reject(formatted(
        "column {} holds {}, but a digital pod's value is 0 to 255; correct or delete this row",
        column.index + 1, quote(cell)));
    return std::nullopt;
  }
  if (const auto number = parse_real(cell); number && std::abs(*number) < 1e30)
    return static_cast<float>(*number * column.volts_per_unit);
  reject(formatted("column {} ({}) holds {}, which is not a number; correct or delete this row",
                   column.index + 1, column.name, quote(cell)));
  return std::nullopt;
}

EdgeSourcePtr read_csv(Input input, const ReadOptions& options) {
  CsvLayout layout = read_csv_layout(input, options);
  CsvRows rows{std::move(input), std::move(layout), options.diagnostics};
  switch (rows.layout.shape) {
    case CsvLayout::Shape::volts: return read_csv_volts(std::move(rows), options);
    case CsvLayout::Shape::time_per_channel:
      return read_csv_time_per_channel(std::move(rows), options);
    case CsvLayout::Shape::byte_table: return read_csv_byte_table(std::move(rows));
    case CsvLayout::Shape::spi_export: return read_csv_spi_export(std::move(rows));
    default: return read_csv_levels(std::move(rows), options);
  }
}

}  // namespace vfdproto
