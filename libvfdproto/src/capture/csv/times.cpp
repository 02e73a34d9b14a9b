#include "capture/csv/times.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/csv/scopes.hpp"

namespace vfdproto {

CsvTimes::CsvTimes(const CsvLayout& layout, const Input& input, const ReadOptions& options)
    : rate_(options.sample_rate ? options.sample_rate : layout.preamble.sample_rate) {
  if (!layout.time_column) {
    origin_ = layout.preamble.start_time;
    use_clock(Kind::rows, options.required_rate(layout.preamble.sample_rate, input.name()), input);
    return;
  }
  const std::string& heading = layout.headings[*layout.time_column];
  const auto exponent = time_heading_exponent(heading);
  const auto start = find_name(layout.headings, "start");
  const bool sigrok_heading =
      contains(layout.headings, "logic") || heading == "samples" ||
      (heading.ends_with("seconds") && exponent < 9 && !contains(heading, ' '));

  if (const auto stamp = parse_iso_time(layout.first_time)) {
    kind_ = Kind::iso;
    origin_ = *stamp;
    stamp_size_ = std::min(layout.first_time.size(), longest_scan);
  } else if (start && *start + 1 < layout.units.size()) {
    // Rigol numbers its rows, and gives start and step in the units row.
    const auto first = parse_scaled_time(layout.units[*start], 9);
    const auto rate = rate_of_interval(layout.units[*start + 1]);
    if (!first || !rate) input.fail_here("Start and Increment must be times in seconds");
    origin_ = *first;
    use_clock(Kind::samples, *rate, input);
  } else if ((layout.preamble.from_sigrok || sigrok_heading) && !layout.fractional_times) {
    read_sigrok_times(layout, input, options);
  } else if (lower(heading).find("sample") != std::string::npos ||
             (!exponent && !layout.fractional_times && rate_)) {
    use_clock(Kind::samples, options.required_rate(layout.preamble.sample_rate, input.name()),
              input);
  } else if (exponent ||
             (layout.fractional_times && (heading.empty() || is_time_heading(heading)))) {
    exponent_ = exponent.value_or(9);
    if (rate_ && layout.shape == CsvLayout::Shape::volts) {
      clock_.emplace(*rate_, input.name());
      origin_ = parse_scaled_time(layout.first_time, exponent_).value_or(0ns);
    }
  } else {
    input.fail_here(
        "the time column {} has no unit; head it 'Time [s]' or 'Time [us]', or give --samplerate "
        "if it counts samples",
        quote(heading));
  }
}

void CsvTimes::use_clock(Kind kind, Frequency rate, const Input& input) {
  kind_ = kind;
  rate_ = rate;
  clock_.emplace(rate, input.name());
}

// libsigrok 0.5 truncates the period to its unit and adds that up, starting at one period.
// Later versions start at zero and truncate each time by itself, which needs no repair.
void CsvTimes::read_sigrok_times(const CsvLayout& layout, const Input& input,
                                 const ReadOptions& options) {
  const std::string& heading = layout.headings[*layout.time_column];
  const auto named_unit = time_heading_exponent(heading);
  const bool starts_at_zero = parse_integer(layout.first_time) == 0;
  if (!rate_ && named_unit) {
    exponent_ = *named_unit;
    if (starts_at_zero) return;
    options.diagnostics->report_once(
        Fault::doubtful_times,
        "{}: sigrok's times run short at some rates (1.6 % at 24 MHz), and this file states no "
        "rate to repair them by; give --samplerate",
        input.name());
    return;
  }
  const Frequency rate = options.required_rate(layout.preamble.sample_rate, input.name());
  double ticks_per_second = 1;
  for (exponent_ = 9; ticks_per_second < rate.hertz; exponent_ -= 3) ticks_per_second *= 1000;
  if (named_unit) {
    exponent_ = *named_unit;
    ticks_per_second = std::pow(10.0, 9 - exponent_);
  }
  if (heading == "samples" || (starts_at_zero && layout.zero_times)) {
    use_clock(layout.zero_times ? Kind::rows : Kind::samples, rate, input);
  } else if (!starts_at_zero) {
    ticks_per_sample_ =
        std::max<std::int64_t>(static_cast<std::int64_t>(ticks_per_second / rate.hertz), 1);
    use_clock(Kind::sigrok_ticks, rate, input);
  }
}

std::optional<Time> CsvTimes::time_of_count(std::int64_t count) const {
  if (kind_ == Kind::samples) return origin_ + clock_->time_of(count);
  if (count < 0 || count % ticks_per_sample_ != 0) return std::nullopt;
  return clock_->time_of(count / ticks_per_sample_ - 1);
}

Time CsvTimes::scan_stamp(const char*& at) const {
  const std::string_view text(std::exchange(at, at + stamp_size_), stamp_size_);
  return text == trim(text) ? time_of(text, 0).value_or(Time::min()) : Time::min();
}

std::optional<CsvTimes::LastDigits> CsvTimes::last_digits(std::string_view text,
                                                          char decimal_mark) const {
  const std::size_t mark = text.find(decimal_mark);
  const std::size_t first = mark == std::string_view::npos ? 0 : mark + 1;
  const std::size_t count = read_digits(text.data() + first).count;
  const int power = exponent_ - (first == 0 ? 0 : static_cast<int>(count));
  const bool linear = kind_ == Kind::scaled || (kind_ == Kind::iso && first > 0);
  if (!linear || count < 8 || power < 0 || first + count > text.size()) return std::nullopt;
  const Time unit(powers_of_ten.at(static_cast<std::size_t>(power)));
  return LastDigits{first + count - 8, text.starts_with('-') ? -unit : unit};
}

std::optional<Time> CsvTimes::time_of(std::string_view cell, std::int64_t row) const {
  if (kind_ == Kind::rows) return time_of_row(row);
  if (kind_ == Kind::iso) {
    const auto stamp = parse_iso_time(cell);
    return stamp ? std::optional(*stamp - origin_) : std::nullopt;
  }
  if (kind_ != Kind::scaled) {
    const auto count = parse_integer(cell);
    return count ? time_of_count(*count) : std::nullopt;
  }
  const auto printed = parse_scaled_time(cell, exponent_);
  return printed && clock_ ? corrected(*printed, row) : printed;
}

// Oscilloscopes print too few digits for long records, so a stated interval comes first.
Time CsvTimes::corrected(Time printed, std::int64_t row) const {
  const Time stated = time_of_row(row);
  if (stated == printed) return stated;
  const bool agree =
      std::chrono::abs(stated - printed) <= std::chrono::abs(printed) / 100 + clock_->time_of(1);
  return agree ? stated : printed;
}

void CsvTimes::correct(std::span<Time> times, std::int64_t first_row) const {
  if (!clock_ || (kind_ != Kind::rows && kind_ != Kind::scaled)) return;
  for (Time& time : times)
    time = kind_ == Kind::rows ? time_of_row(first_row++) : corrected(time, first_row++);
}

}  // namespace vfdproto
