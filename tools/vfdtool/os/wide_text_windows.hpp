// The program works in UTF-8, and Windows in UTF-16.
#pragma once

#include <windows.h>
#include <string>

namespace vfdtool {

inline std::wstring widened(const std::string& text) {
  const auto size = static_cast<int>(text.size());
  std::wstring wide(text.size(), 0);
  wide.resize(static_cast<std::size_t>(
      MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size)));
  return wide;
}

inline std::string narrowed(const std::wstring& wide) {
  std::string text(3 * wide.size(), 0);
  text.resize(static_cast<std::size_t>(
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                          static_cast<int>(text.size()), nullptr, nullptr)));
  return text;
}

}  // namespace vfdtool
