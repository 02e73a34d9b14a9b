#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vfdproto/units.hpp"

namespace vfdproto {

/// Assign `unknown` to a Field to say that it applies but has no value yet.
struct Unknown {};
inline constexpr Unknown unknown{};

/// A frame's field: absent (the default), unknown (JSON's null), or a value.
template <class T>
class Field {
 public:
  Field() = default;
  Field(Unknown /*tag*/) : present_(true) {}
  template <std::convertible_to<T> U = T>
  Field(U value) : present_(true), value_(std::move(value)) {}

  /// True if the field is unknown or has a value.
  [[nodiscard]] bool present() const { return present_; }
  [[nodiscard]] bool known() const { return value_.has_value(); }
  /// The value. Throws std::bad_optional_access unless `known()`.
  const T& operator*() const { return value_.value(); }
  const T* operator->() const { return &value_.value(); }
  [[nodiscard]] T value_or(T fallback) const { return value_.value_or(std::move(fallback)); }
  bool operator==(const Field&) const = default;

 private:
  bool present_ = false;
  std::optional<T> value_;
};

using Names = std::vector<std::string>;
/// Bytes in order; an empty one is a byte that the capture did not show.
using Bytes = std::vector<std::optional<std::uint8_t>>;

/// How a chip shows its picture. The encoder fills absent fields with: on, full brightness.
struct Settings {
  Field<bool> on;
  Field<int> brightness;   ///< The chip's own step.
  Field<int> grids;        ///< How many grids the chip scans.
  Field<int> decode_mask;  ///< Digits that go through the chip's own font, a bit each.
  Field<bool> test;        ///< Present, and true, while the chip is in test mode.
  Field<int> blink;  ///< 0 for steady, or the chip's own step. A character chip blinks its cursor.
  Field<int> lines;  ///< How many lines a character chip cuts its RAM into.
  Field<int> shift;  ///< How many places those lines have moved to the left.
  Field<bool> cursor;    ///< The underline cursor is on.
  Field<int> cursor_at;  ///< The cursor's address; unknown while it does not show.
  bool operator==(const Settings&) const = default;
};

/// One state of a display. vfdtool-frames(5) defines each field.
struct Frame : Settings {
  std::optional<Time> time;  ///< When this state was reached.
  Field<std::string> text;   ///< UTF-8, a character a digit; "." and ":" follow their digit.
  Field<Names> segments;     ///< The lit segments of each digit: "a b c dp".
  Field<Names> icons;
  Field<double> duty;        ///< Share of time lit, 0 to 1.
  Field<double> refresh_hz;  ///< Scans a second, when the host multiplexes.
  Field<Bytes> ram;
  Field<Names> keys;      ///< Down at the latest read.
  Field<Names> leds;      ///< Lit on the chip's LED port.
  Field<Names> switches;  ///< High at the latest read.
  Field<Names> outputs;   ///< Latched high in a shift register.
  /// Each chip's own settings, by name, when a board's chips differ.
  std::map<std::string, Settings> chips;
  Field<Bytes> glyphs;  ///< The user-defined characters of a character chip, row by row.
  /// Where the host multiplexes: for each digit, the share of the whole scan for which it was lit.
  Field<std::vector<double>> levels;
  Field<Names> dots;  ///< Each row of a dot-matrix panel: "#" is lit, "." dark and "?" not known.
  bool operator==(const Frame&) const = default;
};

/// What crossed a bus between two framing edges. It has `bytes` or `bits`, not both.
struct Transfer {
  std::optional<Time> time;  ///< The edge that made it take effect.
  std::string bus;           ///< The bus's first chip, on a board with several buses.
  Bytes bytes;               ///< Replies included.
  std::string bits;          ///< In wire order: '0', '1', or '?' where the capture had no level.
  std::string meaning;       ///< For people; its wording may change.
  bool operator==(const Transfer&) const = default;
};

}  // namespace vfdproto
