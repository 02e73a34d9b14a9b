// Explains the sites that are no stroke: points, colons, and second outputs of a stroke.
#pragma once

#include "learn/digits/wired_panel.hpp"
#include "panel/text.hpp"

namespace vfdproto {

/// For each digit, its share of each reading.
using ReadCells = std::vector<std::vector<TextCell>>;

/// Finds the points and colons that the readings have. Returns a reading whose own fits no site.
std::optional<std::size_t> wire_read_marks(WiredPanel& panel, const ReadCells& cells);

/// Goes by how the remaining sites behave.
void wire_other_sites(WiredPanel& panel);

}  // namespace vfdproto
