#pragma once

#include <span>
#include "capture/csv/layout.hpp"
#include "capture/sample_clock.hpp"
#include "io/digits.hpp"

namespace vfdproto {

/// Gives each row of a CSV capture its true time, whatever its program wrote in the time column.
class CsvTimes {
 public:
  CsvTimes(const CsvLayout& layout, const Input& input, const ReadOptions& options);

  /// Empty if `cell` is no time. `row` counts from 0.
  [[nodiscard]] std::optional<Time> time_of(std::string_view cell, std::int64_t row) const;
  /// The same for a plain time at `at`, which it moves past. Time::min() if only time_of() can
  /// tell: an optional here would double the cost of a row.
  [[nodiscard]] Time scan(const char*& at, char decimal_mark) const;
  /// How many bytes scan() may look at.
  static constexpr std::size_t longest_scan = 40;
  static_assert(longest_scan + 8 <= Input::padding);

  /// What a number in the time column stands for; Time::min() if only time_of() can tell.
  [[nodiscard]] Time printed_time(Decimal number) const;
  /// Turns the printed times of the rows from `first_row` on into their true ones.
  void correct(std::span<Time> times, std::int64_t first_row) const;

  struct LastDigits {
    std::size_t place;
    Time unit;  ///< What 1 more in them adds to the time.
  };
  /// The last eight digits of a time that scan() took, if it is linear in them.
  [[nodiscard]] std::optional<LastDigits> last_digits(std::string_view text,
                                                      char decimal_mark) const;
  [[nodiscard]] Time time_of_row(std::int64_t row) const { return origin_ + clock_->time_of(row); }

  [[nodiscard]] bool counts_rows() const { return kind_ == Kind::rows; }
  /// With no channels yet.
  [[nodiscard]] CaptureInfo info(std::string file) const {
    return {.file = std::move(file),
            .sample_rate = rate_,
            .clock_time_of_zero = kind_ == Kind::iso ? std::optional(origin_) : std::nullopt};
  }

 private:
  enum class Kind { scaled, iso, samples, rows, sigrok_ticks };

  void use_clock(Kind kind, Frequency rate, const Input& input);
  void read_sigrok_times(const CsvLayout& layout, const Input& input, const ReadOptions& options);
  [[nodiscard]] Time corrected(Time printed, std::int64_t row) const;
  [[nodiscard]] Time scan_stamp(const char*& at) const;
  [[nodiscard]] std::optional<Time> time_of_count(std::int64_t count) const;

  Kind kind_ = Kind::scaled;
  int exponent_ = 9;
  Time origin_{0};
  std::size_t stamp_size_ = 0;
  std::optional<Frequency> rate_;
  std::optional<SampleClock> clock_;
  std::int64_t ticks_per_sample_ = 1;
};

// Inline, because it runs once for each row of the commonest format.
inline Time CsvTimes::scan(const char*& at, char decimal_mark) const {
  if (kind_ == Kind::iso) return scan_stamp(at);
  const bool negative = *at == '-';
  if (negative) ++at;
  const Digits whole = read_digits(at);
  at += whole.count;
  if (whole.count == 0) return Time::min();
  if (kind_ != Kind::scaled) {
    const auto count = static_cast<std::int64_t>(whole.value);
    return time_of_count(negative ? -count : count).value_or(Time::min());
  }
  const auto places = static_cast<std::size_t>(exponent_);
  if (exponent_ < 0 || whole.count + places > 18) return Time::min();
  std::uint64_t value = whole.value * powers_of_ten[places];
  if (*at == decimal_mark) {
    const Digits fraction = read_digits(++at);
    at += fraction.count;
    if (fraction.count <= places) {
      value += fraction.value * powers_of_ten[places - fraction.count];
    } else {
      const std::uint64_t divisor = powers_of_ten[fraction.count - places];
      value += (fraction.value + divisor / 2) / divisor;
    }
  }
  return Time(negative ? -static_cast<std::int64_t>(value) : static_cast<std::int64_t>(value));
}

inline Time CsvTimes::printed_time(Decimal number) const {
  const int power = kind_ == Kind::scaled ? number.power + exponent_ : 0;
  if (!number.is_valid || power < -18 || power > 18) return Time::min();
  const std::uint64_t factor = powers_of_ten[static_cast<std::size_t>(std::abs(power))];
  if (power > 0 && number.digits >= powers_of_ten[static_cast<std::size_t>(18 - power)])
    return Time::min();
  const auto size = static_cast<std::int64_t>(power >= 0 ? number.digits * factor
                                                         : (number.digits + factor / 2) / factor);
  const std::int64_t value = number.negative ? -size : size;
  if (kind_ == Kind::scaled) return Time(value);
  return kind_ == Kind::samples && number.power == 0 ? origin_ + clock_->time_of(value)
                                                     : Time::min();
}

}  // namespace vfdproto
