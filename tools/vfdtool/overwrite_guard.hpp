// Keeps a command from writing over what it reads.
#pragma once

#include "command.hpp"

namespace vfdtool {

/// Throws if an output is one of the files that the arguments name, or is another output.
void refuse_clashing_files(const Arguments& arguments);
/// Throws if an output is one of `inputs`, under any name.
void refuse_overwriting(const Names& inputs, const Arguments& arguments);

}  // namespace vfdtool
