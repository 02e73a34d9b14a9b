#include "learn/readings.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "capture/csv/layout.hpp"
#include "io/csv.hpp"

namespace vfdproto {
namespace {

struct Columns {
  std::size_t time = 0, text = 1, count = 2;
  std::optional<int> exponent;  ///< From a heading such as "time_ms".
};

/// Empty if `cells` are no heading.
std::optional<Columns> columns_of(const CsvCells& cells) {
  std::optional<std::size_t> time, text;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (is_time_heading(cells[i])) time = i;
    if (same_name(cells[i], "text")) text = i;
  }
  if (!time || !text) return std::nullopt;
  return Columns{*time, *text, cells.filled(), time_heading_exponent(cells[*time])};
}

}  // namespace

Reading parse_reading(std::string_view text) {
  const std::size_t equals = text.find('=');
  const auto time = parse_duration(text.substr(0, equals));
  if (equals == std::string_view::npos || !time)
    fail("{} is no reading; write a time with its unit and what was shown, as in 1.2s=12.34",
         quote(text));
  std::string_view shown = text.substr(equals + 1);
  if (shown.size() >= 2 && shown.starts_with('"') && shown.ends_with('"'))
    shown = shown.substr(1, shown.size() - 2);
  return {*time, to_utf8(shown)};
}

std::vector<Reading> read_readings(Input input) {
  std::vector<Reading> readings;
  Columns columns;
  CsvCells cells;
  while (const auto line = input.next_line()) {
    if (!cells.split(*line, guess_delimiter(*line))) input.fail_here("a quote is never closed");
    if (cells.filled() == 0 || is_csv_comment(trim(*line))) continue;
    const std::size_t equals = line->find('=');
    auto time = parse_duration(cells[columns.time]);
    if (!time && columns.exponent) time = parse_scaled_time(cells[columns.time], *columns.exponent);
    if (equals != std::string_view::npos && parse_duration(line->substr(0, equals))) {
      readings.push_back(parse_reading(*line));
    } else if (time && cells.size() > columns.text && cells.filled() <= columns.count) {
      readings.push_back({*time, to_utf8(cells[columns.text])});
    } else if (const auto headed = columns_of(cells); headed && readings.empty()) {
      columns = *headed;
    } else {
      input.fail_here("{} is no reading; write one a line, as in 1.2s=12.34", quote(*line));
    }
    if (readings.size() > 1000)
      input.fail_here("more readings than can be used; keep those that differ most");
  }
  if (readings.empty()) fail("{}: no readings; write one a line, as in 1.2s=12.34", input.name());
  return readings;
}

std::vector<Time> times_of(const std::vector<Reading>& readings) {
  std::vector<Time> times;
  times.reserve(readings.size());
  for (const Reading& reading : readings) times.push_back(reading.time);
  return times;
}

void blame(const std::vector<Reading>& suspects) {
  Names names;
  for (const Reading& reading : suspects)
    names.push_back(formatted("{}={}", format_duration(reading.time), quote(reading.text)));
  if (names.size() == 1)
    throw NoResult(
        formatted("no wiring fits: the reading {} conflicts with the rest; check its time and text",
                  names[0]));
  if (!names.empty())
    throw NoResult(
        formatted("no wiring fits: one of the readings {} conflicts with the rest; check their "
                  "times and texts",
                  join(names, ", ")));
  throw NoResult(
      "no wiring fits: more than one reading conflicts with the capture; check their times, and "
      "--chip");
}

}  // namespace vfdproto
