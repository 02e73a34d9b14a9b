// One text as a series of texts that each fit the panel.
#pragma once

#include "panel/panel.hpp"

namespace vfdproto {

/// See scroll_text() and type_text().
Names scrolled(const Panel& panel, std::string_view text);

Names typed(const Panel& panel, std::string_view keys);

}  // namespace vfdproto
