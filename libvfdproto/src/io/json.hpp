// JSON values that remember where they came from, so that every mistake can name its place.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/fail.hpp"
#include "vfdproto/frame.hpp"

namespace vfdproto {

class Output;

struct Json {
  enum class Kind { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::string text;         ///< A string's content, or a number or boolean as written.
  std::vector<Json> items;  ///< An array's items, or an object's members in file order.
  std::string key;          ///< This value's name in its object.
  std::string path;         ///< "panel.digits[2].select".
  std::shared_ptr<const std::string> file;
  std::uint64_t line = 0;

  static Json of(std::string text);
  static Json of(const Names& texts);
  static Json number(std::int64_t value);
  static Json number(double value, int decimals);
  static Json boolean(bool value);
  static Json array();
  static Json object();

  /// Adds or replaces a member of an object, and returns the object.
  Json& set(std::string_view name, Json value);
  void erase(std::string_view name);
  /// RFC 7386: objects merge, null removes, anything else replaces.
  void merge(const Json& patch);

  // Keys match in any letter case. Each accessor throws an Error that names the place.
  [[nodiscard]] const Json* find(std::string_view name) const;
  const Json& operator[](std::string_view name) const;
  /// The member, or an empty object in its place.
  [[nodiscard]] const Json& optional(std::string_view name) const;
  void allow_keys(const Names& names) const;
  /// Refuses a "version" that this release cannot read.
  void check_version() const;

  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] std::size_t count(std::size_t least, std::size_t most) const;
  [[nodiscard]] double real(double least, double most) const;
  [[nodiscard]] const std::vector<Json>& list() const;
  [[nodiscard]] const std::vector<Json>& members() const;
  /// A list of strings; a lone string counts as a list of one.
  [[nodiscard]] Names strings() const;
  /// At least one byte, written as parse_hex_runs() reads them.
  [[nodiscard]] std::vector<std::uint8_t> hex_runs() const;
  /// The place of this string among `names`.
  [[nodiscard]] std::size_t choice(const Names& names) const;
  [[nodiscard]] std::string string_or(std::string_view name, std::string_view fallback) const;
  [[nodiscard]] bool flag_or(std::string_view name, bool fallback) const;

  [[nodiscard]] std::string place() const;
  template <class... Args>
  [[noreturn]] void fail_here(fmt::format_string<Args...> format, Args&&... args) const {
    fail("{}{}", place(), formatted(format, std::forward<Args>(args)...));
  }
};

void write_json_string(Output& out, std::string_view text);
/// On one line.
void write_json(Output& out, const Json& value);
/// Indented, with short values kept on one line, and a final line end.
void write_pretty_json(Output& out, const Json& value);

}  // namespace vfdproto
