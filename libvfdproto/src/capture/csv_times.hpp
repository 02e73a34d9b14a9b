#pragma once

#include "capture/csv_layout.hpp"
#include "capture/sample_clock.hpp"

namespace vfdproto {

/// Gives each row of a CSV capture its true time, whatever its program wrote in the time column.
class CsvTimes {
 public:
  CsvTimes(const CsvLayout& layout, const Input& input, const ReadOptions& options);

  /// Empty if `cell` is no time. `row` counts from 0.
  [[nodiscard]] std::optional<Time> time_of(std::string_view cell, std::int64_t row) const;
  /// The same for a plain number at `at`, which it moves past. Empty if only time_of() can tell.
  [[nodiscard]] std::optional<Time> scan(const char*& at, char decimal_mark) const;
  [[nodiscard]] Time time_of_row(std::int64_t row) const { return clock_->time_of(row); }

  [[nodiscard]] bool counts_rows() const { return kind_ == Kind::rows; }
  [[nodiscard]] std::optional<Frequency> sample_rate() const { return rate_; }

 private:
  enum class Kind { scaled, iso, samples, rows, sigrok_ticks };

  void use_clock(Kind kind, Frequency rate, const Input& input);
  void read_sigrok_times(const CsvLayout& layout, const Input& input, const ReadOptions& options);
  [[nodiscard]] std::optional<Time> time_of_count(std::int64_t count) const;

  Kind kind_ = Kind::scaled;
  int exponent_ = 9;
  Time origin_{0};
  std::optional<Frequency> rate_;
  std::optional<SampleClock> clock_;
  std::int64_t ticks_per_sample_ = 1;
};

}  // namespace vfdproto
