#pragma once

#include "io/input.hpp"
#include "os/deflate.hpp"

namespace vfdproto {

/// Inflates a deflate stream a piece at a time. A gzip wrapper's checksum is verified.
std::unique_ptr<ByteSource> inflate(Input compressed, Wrapper wrapper);

}  // namespace vfdproto
