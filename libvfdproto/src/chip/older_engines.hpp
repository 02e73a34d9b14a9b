// Version 1.0.0 had two engines for chips with RAM, "command-bytes" and "register-file". Files that
// name them stay valid, and are turned into command tables here and nowhere else.
#pragma once

#include "io/json.hpp"

namespace vfdproto {

/// `file` with a "command-table" engine in place of either. Any other file is returned as it is.
/// `common_keys` are those of every chip file.
Json with_command_table(Json file, const Names& common_keys);

}  // namespace vfdproto
