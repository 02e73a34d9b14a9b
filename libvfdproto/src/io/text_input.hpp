#pragma once

#include "io/input.hpp"

namespace vfdproto {

/// Undoes gzip, if the content has it.
Input unzipped(Input input);

/// Undoes gzip, UTF-16, UTF-32 and a byte-order mark. Every text reader starts here.
/// Throws on an empty file.
Input as_text(Input input);

}  // namespace vfdproto
