#pragma once

#include <array>
#include <cstddef>

namespace vfdproto {

/// An array indexed by an enum of `Size` values.
template <class Key, std::size_t Size, class T>
struct EnumArray {
  std::array<T, Size> values{};

  T& operator[](Key key) { return values[static_cast<std::size_t>(key)]; }
  const T& operator[](Key key) const { return values[static_cast<std::size_t>(key)]; }
  bool operator==(const EnumArray&) const = default;
};

/// The first `Size` values of an enum.
template <class Key, std::size_t Size>
constexpr std::array<Key, Size> all_values_of() {
  std::array<Key, Size> keys{};
  for (std::size_t i = 0; i < Size; ++i) keys[i] = static_cast<Key>(i);
  return keys;
}

}  // namespace vfdproto
