/// Frames as pictures.
#pragma once

#include "vfdproto/decode.hpp"

namespace vfdproto {

enum class PictureFormat { text, svg, html };

struct RenderOptions {
  PictureFormat format = PictureFormat::text;
  std::optional<Time> at = {};  ///< Draw only the frame on show at this time. Not for HTML.
  bool colour = false;          ///< These two are for text.
  std::size_t columns = 80;
  /// Set to animate text: called with each frame's time before it is drawn.
  std::function<void(Time)> pace = {};
  bool in_place = false;  ///< Animation may move a terminal's cursor.
};

/// `input` is a capture or a frames file. Throws NoResult if there is nothing to draw.
void render(const Source& input, const DecodeSetup& setup, std::ostream& out,
            const RenderOptions& options = {});

}  // namespace vfdproto
