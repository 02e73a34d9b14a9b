// How each kind of panel is drawn: its colours, and what lies behind and before its lamps.
#pragma once

#include <span>

#include "chip/chip.hpp"
#include "io/output.hpp"

namespace vfdproto {

struct LaidOutPanel {
  double width;
  double height;
  std::string_view lamps;  ///< SVG elements, as are the labels.
  std::string_view labels;
  std::span<const double> filaments;  ///< The heights at which a tube has one.
};

/// The content of an svg element.
void write_in_look(Output& out, Lights lights, const LaidOutPanel& panel);

}  // namespace vfdproto
