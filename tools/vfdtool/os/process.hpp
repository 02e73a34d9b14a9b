#pragma once

#include <string>
#include <vector>

namespace vfdtool {

/// Makes the standard streams carry bytes unchanged, and returns the arguments in UTF-8, without
/// the program's name.
std::vector<std::string> prepare_process(int count, char** arguments);

}  // namespace vfdtool
