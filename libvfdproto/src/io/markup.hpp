#pragma once

#include <string>
#include <string_view>

namespace vfdproto {

/// `text` as character data or an attribute's value, in XML, SVG or HTML.
std::string escape_markup(std::string_view text);

}  // namespace vfdproto
