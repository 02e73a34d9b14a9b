// Puts digits in order, by what they showed.
#pragma once

#include "learn/digits/wired_panel.hpp"

namespace vfdproto {

/// The digits come in the order of their sites. Digits that never change are dropped if they seem
/// to be unused grids. Adds a doubt unless the order is clear.
void order_digits(WiredPanel& panel);

}  // namespace vfdproto
