#include "base/embedded.hpp"

#include <algorithm>

namespace vfdproto {

std::optional<std::string_view> embedded_text(std::string_view path) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path == path) return file.text;
  }
  return std::nullopt;
}

Names embedded_names(std::string_view folder) {
  Names names;
  for (const EmbeddedFile& file : embedded_files()) {
    const std::size_t slash = file.path.find('/');
    if (file.path.substr(0, slash) != folder) continue;
    names.emplace_back(file.path.substr(slash + 1, file.path.rfind('.') - slash - 1));
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace vfdproto
