// Each command of vfdproto_run(), from its JSON request to the public C++ call.
#pragma once

#include "api/c/request.hpp"

namespace vfdproto {

struct Call {
  Json request;
  std::string_view input;
  std::ostream& out;
  WarningHandler on_warning;
  std::function<void(const std::string&)> on_note;
};

/// False if the command found something, as a failed check does.
bool run_command(const Call& call);

}  // namespace vfdproto
