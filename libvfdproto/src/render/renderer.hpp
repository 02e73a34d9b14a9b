#pragma once

#include "records/record_writer.hpp"
#include "render/scene.hpp"

namespace vfdproto {

enum class PictureFormat { text, svg, html };

struct RenderStyle {
  PictureFormat format = PictureFormat::text;
  ArtStyle art;
  std::string title;
  std::optional<Time> at;  ///< Only the frame on show at this time.
  /// Set to animate the art: called with each frame's time before it replaces the last.
  std::function<void(Time)> pace;
  bool in_place = false;  ///< Animation may move the cursor.
};

class Renderer {
 public:
  virtual ~Renderer() = default;
  virtual void draw(const Frame& frame, const Snapshot& shown) = 0;
  /// Only HTML shows transfers.
  virtual void list(const Transfer& /*transfer*/) {}
  virtual void finish(const std::vector<Warning>& warnings) = 0;
};

std::unique_ptr<Renderer> make_renderer(RenderStyle style, const BoardModel& board, Output& out);
std::unique_ptr<Renderer> make_html_renderer(const std::string& title, const BoardModel& board,
                                             Output& out);

}  // namespace vfdproto
