#pragma once

#include <utility>

#include "base/format.hpp"
#include "vfdproto/error.hpp"

namespace vfdproto {

/// The input was readable, but held nothing that answers the question.
class NoResult : public Error {
 public:
  using Error::Error;
};

/// The output could not be written; the input is not at fault.
class OutputError : public Error {
 public:
  using Error::Error;
};

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(formatted(format, std::forward<Args>(args)...));
}

}  // namespace vfdproto
