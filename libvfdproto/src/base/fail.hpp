#pragma once

#include <utility>

#include "base/format.hpp"
#include "vfdproto/error.hpp"

namespace vfdproto {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(formatted(format, std::forward<Args>(args)...));
}

}  // namespace vfdproto
