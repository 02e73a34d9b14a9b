#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "vfdproto/units.hpp"

namespace vfdproto {

/// Bad input, or output that cannot be written. `what()` gives the place, cause and remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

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

/// A fault that work goes on after, such as a short word on the bus.
struct Warning {
  std::string code;          ///< Stable and fit for matching: "short-word".
  std::optional<Time> time;  ///< Where in the capture, if it has a place.
  std::string message;       ///< For people; its wording may change.
  std::uint64_t count = 1;   ///< Only the first few of a code come singly; one more sums the rest.
};

using WarningHandler = std::function<void(const Warning&)>;

}  // namespace vfdproto
