#include "base/real_numbers.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cstdlib>

#include "base/format.hpp"
#include "base/strings.hpp"

namespace vfdproto {

#ifdef __cpp_lib_to_chars

std::optional<double> real_in(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value);
  return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(value) : std::nullopt;
}

std::string fixed_point(double value, int decimals) {
  std::array<char, 400> room;  // The largest double has 309 digits.
  return {room.data(), std::to_chars(room.data(), room.data() + room.size(), value,
                                     std::chars_format::fixed, decimals)
                           .ptr};
}

#else

std::optional<double> real_in(std::string_view text) {
  if (text.empty() || text[0] == '+' ||
      text.find_first_not_of("0123456789.eE+-") != std::string_view::npos)
    return std::nullopt;
  const std::string local = replaced(std::string(text), ".", std::localeconv()->decimal_point);
  char* end = nullptr;
  errno = 0;
  const double value = std::strtod(local.c_str(), &end);
  return errno == 0 && *end == 0 ? std::optional(value) : std::nullopt;
}

std::string fixed_point(double value, int decimals) {
  return formatted("{:.{}f}", value, decimals);
}

#endif

}  // namespace vfdproto
