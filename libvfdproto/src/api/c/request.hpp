// What the two halves of the C interface share.
#pragma once

#include <exception>
#include <new>

#include "io/json.hpp"
#include "vfdproto/vfdproto.h"
#include "vfdproto/vfdproto.hpp"

namespace vfdproto {

/// `text` may be null, which is an error.
Json parse_request(const char* text);
/// Refuses any key but those that choose a board, and `own`.
void allow_board_keys(const Json& request, Names own);
/// The same, with those that say how to read a capture.
void allow_decode_keys(const Json& request, Names own);
/// From "chip" or "board", and "options".
std::optional<Board> board_in(const Json& request);
std::string one_line(const Json& value);

/// Calls `work`, and turns an exception into a status and `error`.
template <class Work>
vfdproto_status guarded(std::optional<std::string>& error, Work work) noexcept {
  error.reset();
  try {
    try {
      return work();
    } catch (const std::exception& fault) {
      error = fault.what();
      return dynamic_cast<const NoResult*>(&fault) != nullptr ? VFDPROTO_FOUND_SOMETHING
                                                              : VFDPROTO_BAD_INPUT;
    }
  } catch (const std::bad_alloc&) {
    error.emplace();  // There is no room even for the message.
    return VFDPROTO_BAD_INPUT;
  }
}

}  // namespace vfdproto
