// Finds a chip's description, merges in what it extends, and applies its options.
#pragma once

#include <filesystem>

#include "chip/chip.hpp"
#include "vfdproto/catalog.hpp"

namespace vfdproto {

/// The whole description that `reference` stands for: a built-in name or alias, a file's path
/// (relative to `folder`, or else to the working directory), or an object in place.
/// The paths that it reads are added to `files`.
Json find_chip_description(const Json& reference, const std::filesystem::path& folder = {},
                           Names* files = nullptr);
bool is_builtin_chip(const Json& reference);

Names option_names(const Json& description);
/// Adds the choices that the description's options make under `condition` ("in_cascade" or
/// "with_latch") to `chosen`, an object of option values, unless it has them already.
void choose_options_for(const Json& description, std::string_view condition, Json& chosen);
/// The same for the name that the chip was asked for by: an ordering code tells the package.
void choose_options_for_alias(const Json& description, std::string_view alias, Json& chosen);
Chip make_chip(Json description, const Json& chosen);

}  // namespace vfdproto
