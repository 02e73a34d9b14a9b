#pragma once

#include "decode/decode_job.hpp"
#include "records/record_writer.hpp"
#include "render/scene.hpp"
#include "vfdproto/render.hpp"

namespace vfdproto {

class Renderer {
 public:
  virtual ~Renderer() = default;
  virtual void draw(const Frame& frame, const Snapshot& shown) = 0;
  /// Only HTML shows transfers, and how a capture was read.
  virtual void describe(const DecodeJob& /*job*/) {}
  virtual void list(const Transfer& /*transfer*/) {}
  virtual void finish(const std::vector<Warning>& warnings) = 0;
};

std::unique_ptr<Renderer> make_renderer(RenderOptions style, const std::string& title,
                                        const BoardModel& board, Output& out);
std::unique_ptr<Renderer> make_html_renderer(const std::string& title, const BoardModel& board,
                                             Output& out);

}  // namespace vfdproto
