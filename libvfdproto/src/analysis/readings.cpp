#include "analysis/learn.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "capture/csv_layout.hpp"
#include "io/csv.hpp"

namespace vfdproto {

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
  std::optional<int> exponent;  // From a CSV heading such as "time_ms".
  CsvCells cells;
  while (const auto line = input.next_line()) {
    if (!cells.split(*line, guess_delimiter(*line))) input.fail_here("a quote is never closed");
    if (cells.filled() == 0 || is_csv_comment(trim(*line))) continue;
    const std::size_t equals = line->find('=');
    auto time = parse_duration(cells[0]);
    if (!time && exponent) time = parse_scaled_time(cells[0], *exponent);
    if (equals != std::string_view::npos && parse_duration(line->substr(0, equals))) {
      readings.push_back(parse_reading(*line));
    } else if (time && cells.size() == 2) {
      readings.push_back({*time, to_utf8(cells[1])});
    } else if (readings.empty() && same_name(cells[1], "text")) {
      exponent = time_heading_exponent(cells[0]);
    } else {
      input.fail_here("{} is no reading; write one a line, as in 1.2s=12.34", quote(*line));
    }
    if (readings.size() > 1000)
      input.fail_here("more readings than can be used; keep those that differ most");
  }
  if (readings.empty()) fail("{}: no readings; write one a line, as in 1.2s=12.34", input.name());
  return readings;
}

}  // namespace vfdproto
