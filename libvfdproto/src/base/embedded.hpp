// The files under data/, compiled into the library by cmake/Embed.cmake.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "vfdproto/frame.hpp"

namespace vfdproto {

struct EmbeddedFile {
  std::string_view path;
  std::string_view text;
};

/// Sorted by path.
std::span<const EmbeddedFile> embedded_files();
/// The text of "chips/ds8187.json", say.
std::optional<std::string_view> embedded_text(std::string_view path);
/// The files in `folder`, without their extensions.
Names embedded_names(std::string_view folder);

}  // namespace vfdproto
