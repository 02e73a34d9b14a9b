#include "base/numbers.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "base/format.hpp"
#include "base/limits.hpp"
#include "base/real_numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"

namespace vfdproto {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

template <class T, class... Base>
std::optional<T> parse_whole(std::string_view text, Base... base) {
  text = without_plus(text);
  T value{};
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value, base...);
  if (parsed.ec != std::errc() || parsed.ptr != end) return std::nullopt;
  return value;
}

struct Quantity {
  std::string_view number;
  std::string_view unit;
};

Quantity split_unit(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789") + 1;
  return {trim(text.substr(0, end)), trim(text.substr(end))};
}

std::optional<Time> parse_utc_offset(std::string_view text) {
  if (text.empty() || same_name(text, "z")) return 0ns;
  const std::string digits = squeezed(text);
  const auto number = parse_unsigned(digits);
  if (!number || (text[0] != '+' && text[0] != '-')) return std::nullopt;
  if (digits.size() != 2 && digits.size() != 4) return std::nullopt;
  const std::chrono::minutes offset(digits.size() == 2 ? *number * 60
                                                       : *number / 100 * 60 + *number % 100);
  return text[0] == '-' ? -offset : offset;
}

}  // namespace

std::optional<std::int64_t> parse_integer(std::string_view text) {
  return parse_whole<std::int64_t>(text);
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base) {
  return parse_whole<std::uint64_t>(text, base);
}

std::optional<double> parse_real(std::string_view text) {
  std::string pointed;
  if (const std::size_t comma = text.find(','); comma != std::string_view::npos) {
    pointed = text;
    pointed[comma] = '.';
    text = pointed;
  }
  const auto value = real_in(without_plus(text));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<Time> parse_scaled_time(std::string_view text, int exponent) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  std::int64_t shift = exponent;
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    const auto written = parse_integer(text.substr(e + 1));
    if (!written || *written > 400 || *written < -400) return std::nullopt;
    shift += *written;
    text = text.substr(0, e);
  }
  const std::size_t mark = std::min(text.find_first_of(".,"), text.size());
  if (text.size() == (mark < text.size() ? 1U : 0U)) return std::nullopt;

  // Digits still to come before the nanosecond point; the one after it rounds.
  std::int64_t whole_digits = static_cast<std::int64_t>(mark) + shift;
  std::int64_t value = 0;
  const auto append = [&value](int digit) {
    if (value > limits::time.count() / 10) return false;
    value = value * 10 + digit;
    return true;
  };
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i == mark) continue;
    if (!is_digit(text[i]) || (whole_digits > 0 && !append(text[i] - '0'))) return std::nullopt;
    if (whole_digits-- == 0 && text[i] >= '5') ++value;
  }
  for (; whole_digits > 0; --whole_digits) {
    if (!append(0)) return std::nullopt;
  }
  return Time(negative ? -value : value);
}

std::optional<Time> parse_iso_time(std::string_view text) {
  if (text.size() < 19 || text[4] != '-' || text[7] != '-' || text[13] != ':' || text[16] != ':') {
    return std::nullopt;
  }
  const auto field = [text](std::size_t at, std::size_t size) {
    return static_cast<unsigned>(parse_unsigned(text.substr(at, size)).value_or(99));
  };
  const std::size_t zone = std::min(text.find_first_of("+-Zz", 17), text.size());
  const auto seconds = parse_scaled_time(text.substr(17, zone - 17), 9);
  const auto offset = parse_utc_offset(text.substr(zone));
  const unsigned year = field(0, 4);
  const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(year)),
                                         std::chrono::month(field(5, 2)),
                                         std::chrono::day(field(8, 2))};
  if (!seconds || *seconds > 61s || !offset || !date.ok() || year < 1970 || year > 2090 ||
      field(11, 2) > 23 || field(14, 2) > 59) {
    return std::nullopt;
  }
  return std::chrono::sys_days(date).time_since_epoch() + std::chrono::hours(field(11, 2)) +
         std::chrono::minutes(field(14, 2)) + *seconds - *offset;
}

std::optional<int> time_unit_exponent(std::string_view unit) {
  struct Prefix {
    std::string_view text;
    int exponent;
  };
  constexpr std::array<Prefix, 13> prefixes{{{"", 9},
                                             {"m", 6},
                                             {"milli", 6},
                                             {"u", 3},
                                             {"µ", 3},
                                             {"μ", 3},
                                             {"micro", 3},
                                             {"n", 0},
                                             {"nano", 0},
                                             {"p", -3},
                                             {"pico", -3},
                                             {"f", -6},
                                             {"femto", -6}}};
  const std::string name = lower(to_utf8(unit));
  for (const Prefix& prefix : prefixes) {
    if (!name.starts_with(prefix.text)) continue;
    const std::string_view rest = std::string_view(name).substr(prefix.text.size());
    if (rest == "s" || rest == "sec" || rest == "second" || rest == "seconds")
      return prefix.exponent;
  }
  return std::nullopt;
}

std::optional<int> time_heading_exponent(std::string_view heading) {
  const Names parts = words(heading, "[]()_/-");
  if (parts.empty()) return std::nullopt;
  const std::string first = lower(parts.front());
  const bool named = first == "time" || first == "t" || first == "timestamp";
  // A short word alone is too likely a channel: "S", "NS".
  if (parts.size() == 1 ? first.size() < 6 : !named) return std::nullopt;
  return time_unit_exponent(parts.back());
}

std::optional<Time> parse_duration(std::string_view text) {
  const Quantity quantity = split_unit(text);
  if (quantity.unit.empty() && quantity.number == "0") return 0ns;
  const auto exponent = time_unit_exponent(quantity.unit);
  return exponent ? parse_scaled_time(quantity.number, *exponent) : std::nullopt;
}

std::optional<Frequency> parse_frequency(std::string_view text) {
  const Quantity quantity = split_unit(text);
  const std::string lowered = lower(quantity.unit);
  std::string_view unit = lowered;
  for (const std::string_view name : {"hz", "sa/s", "s/s"}) {
    if (unit.ends_with(name)) unit.remove_suffix(name.size());
  }
  const auto step = find_name({"", "k", "m", "g"}, unit);
  const auto number = parse_real(quantity.number);
  if (!step || !number) return std::nullopt;
  const double hertz = *number * std::pow(1000.0, static_cast<double>(*step));
  if (hertz < 1e-3 || hertz > 1e13) return std::nullopt;
  // 2.048 kHz is a whole number of hertz, whatever binary fractions make of it.
  return Frequency{std::abs(hertz - std::round(hertz)) < hertz * 1e-12 ? std::round(hertz) : hertz};
}

std::optional<Voltage> parse_voltage(std::string_view text) {
  const Quantity quantity = split_unit(text);
  const auto unit = find_name({"", "V", "mV"}, quantity.unit);
  const auto number = parse_real(quantity.number);
  if (!unit || !number) return std::nullopt;
  return Voltage{*unit == 2 ? *number / 1000 : *number};
}

std::optional<double> parse_share(std::string_view text) {
  const bool percent = text.ends_with('%');
  const Names parts = split(text.substr(0, text.size() - (percent ? 1 : 0)), '/');
  const auto top = parse_real(parts[0]);
  const auto bottom = parts.size() == 1 ? (percent ? 100.0 : 1.0) : parse_real(parts[1]);
  if (!top || !bottom || parts.size() > 2 || *top < 0 || *bottom <= 0 || *top > *bottom)
    return std::nullopt;
  return *top / *bottom;
}

std::string format_real(double value, int decimals) {
  std::string text = fixed_point(value, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string format_duration(Time duration) {
  constexpr std::array units{"ns", "us", "ms", "s"};
  auto value = static_cast<double>(duration.count());
  std::size_t unit = 0;
  for (; std::abs(value) >= 1000 && unit + 1 < units.size(); ++unit) value /= 1000;
  return formatted("{} {}", format_real(value, unit == 3 ? 6 : 3), units.at(unit));
}

std::string format_frequency(Frequency rate) {
  constexpr std::array units{"Hz", "kHz", "MHz", "GHz"};
  std::size_t unit = 0;
  for (; rate.hertz >= 1000 && unit + 1 < units.size(); ++unit) rate.hertz /= 1000;
  return formatted("{} {}", format_real(rate.hertz, unit < 2 ? 1 : 3), units.at(unit));
}

std::string format_seconds(Time time) {
  const std::int64_t size = std::abs(time.count());
  return formatted("{}{}.{:09}", time < 0ns ? "-" : "", size / 1'000'000'000, size % 1'000'000'000);
}

Time period_of(Frequency rate) { return scaled(1s, 1 / rate.hertz); }

Frequency rate_of(Time period) { return {share_of(1s, period)}; }

double share_of(Time part, Time whole) {
  return static_cast<double>(part.count()) / static_cast<double>(std::max(whole, 1ns).count());
}

Time scaled(Time duration, double factor) {
  const auto most = static_cast<double>(limits::time.count());
  return Time(
      std::llround(std::clamp(static_cast<double>(duration.count()) * factor, -most, most)));
}

std::optional<std::vector<std::uint8_t>> parse_hex_runs(std::string_view text) {
  std::vector<std::uint8_t> values;
  for (const std::string& run : words(text, ",")) {
    const std::size_t dots = run.find("..");
    const auto first = parse_unsigned(run.substr(0, dots), 16);
    const auto last = dots == std::string::npos ? first : parse_unsigned(run.substr(dots + 2), 16);
    if (!first || !last || std::max(*first, *last) > 0xFF) return std::nullopt;
    for (std::uint64_t value = *first; value != *last; *first < *last ? ++value : --value)
      values.push_back(static_cast<std::uint8_t>(value));
    values.push_back(static_cast<std::uint8_t>(*last));
  }
  return values;
}

}  // namespace vfdproto
