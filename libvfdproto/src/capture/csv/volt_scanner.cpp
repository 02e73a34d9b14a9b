#include "capture/csv/volt_scanner.hpp"

#include <cmath>

#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr int largest_power = 11;
constexpr int smallest_power = -40;

constexpr auto scales = [] {
  std::array<double, largest_power - smallest_power + 1> table{};
  for (int power = smallest_power; power <= largest_power; ++power) {
    double factor = 1;
    for (int i = 0; i < power || i < -power; ++i) factor *= 10;
    table[static_cast<std::size_t>(power - smallest_power)] = power < 0 ? 1 / factor : factor;
  }
  return table;
}();

}  // namespace

VoltScanner::VoltScanner(const CsvLayout& layout, const CsvTimes& times)
    : times_(&times),
      cells_(layout.headings.size()),
      channels_(layout.columns.size()),
      delimiter_(layout.delimiter),
      decimal_mark_(layout.delimiter != ',' && contains(layout.first_time, ',') ? ',' : '.') {
  if (layout.time_column) cells_[*layout.time_column].kind = Kind::time;
  for (const CsvLayout::Column& column : layout.columns) {
    cells_[column.index] = {
        column.analog ? Kind::volts : (column.only_zeros ? Kind::zero : Kind::level),
        column.volts_per_unit};
  }
  while (cells_.back().kind == Kind::ignored) cells_.pop_back();
  const bool has_pod =
      std::any_of(layout.columns.begin(), layout.columns.end(),
                  [](const CsvLayout::Column& column) { return column.pod_bit.has_value(); });
  if (has_pod || delimiter_ == ' ') cells_.clear();
}

[[gnu::flatten]] std::size_t VoltScanner::scan(std::string_view lines, AnalogBlock& block) const {
  const char* at = lines.data();
  std::size_t rows = 0;
  while (!cells_.empty() && at < lines.data() + lines.size()) {
    if (rows == block.times.size() || (rows + 1) * channels_ > block.volts.size()) {
      block.times.resize(rows + 64);
      block.volts.resize(block.times.size() * channels_);
    }
    const char* next = scan_row(at, block.times[rows], &block.volts[rows * channels_]);
    if (next == nullptr) break;
    at = next;
    ++rows;
  }
  block.times.resize(rows);
  block.volts.resize(rows * channels_);
  return static_cast<std::size_t>(at - lines.data());
}

const char* VoltScanner::scan_row(const char* at, Time& time, float* volts) const {
  for (const Cell& cell : cells_) {
    if (&cell != cells_.data() && *at++ != delimiter_) return nullptr;
    while (*at == ' ') ++at;
    if (!scan_cell(cell, at, time, volts)) return nullptr;
  }
  if (*at == '\n') return at + 1;
  while (*at == delimiter_ || *at == ' ') ++at;
  if (*at == '\r') ++at;
  return *at == '\n' ? at + 1 : nullptr;
}

bool VoltScanner::scan_cell(const Cell& cell, const char*& at, Time& time, float*& volts) const {
  if (cell.kind == Kind::volts) {
    const Decimal number = read_decimal(at, decimal_mark_);
    if (!number.is_valid || number.power < smallest_power || number.power > largest_power)
      return false;
    const auto digits = static_cast<std::int64_t>(number.digits);
    *volts++ = static_cast<float>(static_cast<double>(number.negative ? -digits : digits) *
                                  scales[static_cast<std::size_t>(number.power - smallest_power)] *
                                  cell.volts_per_unit);
    return true;
  }
  if (cell.kind == Kind::time) {
    time = times_->printed_time(read_decimal(at, decimal_mark_));
    return time != Time::min();
  }
  if (cell.kind == Kind::ignored) return true;  // If it is empty; otherwise no delimiter follows.
  *volts++ = *at == '1' ? 1 : 0;
  const char level = *at++;
  return level == '0' || (level == '1' && cell.kind == Kind::level);
}

}  // namespace vfdproto
