#include "capture/csv/scopes.hpp"

#include <cmath>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "capture/csv/preamble.hpp"
#include "io/csv.hpp"

namespace vfdproto {
namespace {

/// What follows the "=" of a cell such as "tInc = 2e-06".
std::optional<std::string> setting_in(std::string_view cell, std::string_view key) {
  const Names sides = split(cell, '=');
  return sides.size() == 2 && same_name(sides[0], key) ? std::optional(sides[1]) : std::nullopt;
}

}  // namespace

std::optional<double> volts_per(std::string_view unit) {
  const Names parts = words(lower(to_utf8(unit)), "()[]");
  if (parts.size() != 1) return std::nullopt;
  constexpr std::array<std::pair<std::string_view, double>, 7> prefixes{
      {{"", 1}, {"m", 1e-3}, {"milli", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}, {"μ", 1e-6}, {"k", 1e3}}};
  for (const auto& [prefix, factor] : prefixes) {
    if (parts[0].starts_with(prefix) &&
        find_name({"v", "volt", "volts"}, parts[0].substr(prefix.size())))
      return factor;
  }
  return std::nullopt;
}

std::optional<VoltHeading> parse_volt_heading(std::string_view heading) {
  std::size_t unit_at = heading.ends_with(')') || heading.ends_with(']')
                            ? heading.find_last_of("([")
                            : std::string_view::npos;
  if (unit_at == std::string_view::npos && same_name(heading.substr(0, 2), "CH") &&
      heading.size() > 3 && is_digit(heading[2]))
    unit_at = heading.find_first_not_of("0123456789", 2);
  if (unit_at == std::string_view::npos) return std::nullopt;
  const auto factor = volts_per(replaced(std::string(heading.substr(unit_at)), "Unit:", ""));
  if (!factor) return std::nullopt;
  const std::string_view channel = trim(heading.substr(0, unit_at));
  return VoltHeading{
      std::string(channel.starts_with("CH") ? channel.substr(0, channel.find('_')) : channel),
      *factor};
}

std::optional<std::uint64_t> parse_pod_heading(std::string_view heading) {
  const Names ends = split(heading, '-');
  if (ends.size() != 2 || !ends[0].starts_with('D') || !ends[1].starts_with('D'))
    return std::nullopt;
  const auto first = parse_unsigned(ends[0].substr(1));
  return first && *first < limits::channels && parse_unsigned(ends[1].substr(1)) == *first + 7
             ? first
             : std::nullopt;
}

std::optional<Frequency> rate_of_interval(std::string_view text) {
  text = text.substr(text.find(':') + 1);
  const std::size_t unit_at = text.find_last_of("0123456789") + 1;
  const auto exponent = unit_at == text.size() ? 9 : time_unit_exponent(trim(text.substr(unit_at)));
  const auto count = parse_real(trim(text.substr(0, unit_at)));
  if (!exponent || !count) return std::nullopt;
  const double seconds = *count * std::pow(10.0, *exponent - 9);
  if (!(seconds > 1e-13 && seconds < 1e3)) return std::nullopt;
  const double hertz = 1 / seconds;
  return Frequency{std::abs(hertz - std::round(hertz)) < hertz * 1e-12 ? std::round(hertz) : hertz};
}

void take_heading_settings(const Input& input, CsvLayout& layout) {
  Names& headings = layout.headings;
  if (headings.size() < 3) return;
  const auto start = setting_in(headings[headings.size() - 2], "t0");
  const auto step = setting_in(headings.back(), "tInc");
  if (!start || !step) return;
  const auto start_time = parse_scaled_time(*start, 9);
  layout.preamble.sample_rate = rate_of_interval(*step);
  if (!start_time || !layout.preamble.sample_rate)
    input.fail_here("t0 and tInc must be times in seconds; save the file again");
  layout.preamble.start_time = *start_time;
  headings.resize(headings.size() - 2);
}

std::optional<CsvLayout> side_header_layout(Input& input) {
  // A PC program can put several channels side by side, each with its settings.
  constexpr std::size_t group = 6;
  constexpr std::size_t time_column = 3;
  constexpr std::size_t settings_lines = 18;
  const char delimiter = guess_delimiter(input.peek_lines(1));
  const Names first = cells_of(trim(input.peek_lines(1)), delimiter);
  if (first.size() <= time_column + 1 || !same_name(first[0], "Record Length") ||
      !parse_real(first[time_column]) || !parse_real(first[time_column + 1]))
    return std::nullopt;

  CsvLayout layout{.shape = CsvLayout::Shape::volts,
                   .delimiter = delimiter,
                   .headings = Names(first.size()),
                   .first_time = first[time_column],
                   .fractional_times = true,
                   .time_column = time_column};
  layout.headings[time_column] = "Time [s]";
  for (std::size_t i = time_column + 1; i < first.size(); i += group)
    layout.columns.push_back({i, formatted("Channel {}", i / group), true});
  for (const std::string& line :
       split(replaced(std::string(input.peek_lines(settings_lines)), "\r", "\n"), '\n')) {
    const Names cells = cells_of(line, delimiter);
    for (CsvLayout::Column& column : layout.columns) {
      if (column.index >= cells.size()) break;
      const std::string& key = cells[column.index - time_column - 1];
      const std::string& value = cells[column.index - time_column];
      if (same_name(key, "Source") && !value.empty()) column.name = value;
      if (same_name(key, "Vertical Units")) column.volts_per_unit = volts_per(value).value_or(1);
      if (same_name(key, "Sample Interval")) layout.preamble.sample_rate = rate_of_interval(value);
    }
  }
  return layout;
}

}  // namespace vfdproto
