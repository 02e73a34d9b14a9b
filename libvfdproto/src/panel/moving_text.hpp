// One text as a series of texts that each fit the panel.
#pragma once

#include "panel/panel.hpp"

namespace vfdproto {

/// Each step of `text` coming in from the right, until it has left on the left.
Names scrolled(const Panel& panel, std::string_view text);

/// The display after each key of a terminal whose characters feed in from the left. Delete and
/// backspace take the newest back, line feed clears, and a code with no shape is ignored.
/// `keys` may spell these as \x7F, \b and \n.
Names typed(const Panel& panel, std::string_view keys);

}  // namespace vfdproto
