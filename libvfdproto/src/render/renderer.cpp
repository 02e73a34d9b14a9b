#include "render/renderer.hpp"

#include "base/numbers.hpp"

namespace vfdproto {
namespace {

class StillRenderer final : public Renderer {
 public:
  StillRenderer(RenderOptions style, const BoardModel& board, Output& out)
      : style_(std::move(style)), board_(board), out_(out) {}

  void draw(const Frame& frame, const Snapshot& shown) override {
    if (style_.at && frame.time > style_.at) return;
    scene_.show(board_, frame, shown);
    if (style_.format == PictureFormat::text && !style_.at) write_art();
  }

  void finish(const std::vector<Warning>& /*warnings*/) override {
    if (!scene_.frame.time)
      throw NoResult(formatted("nothing is on show yet at {}; give a later --at",
                               format_moment(style_.at.value_or(0ns))));
    if (style_.format == PictureFormat::svg) {
      write_svg(out_, board_, scene_);
    } else if (style_.at) {
      write_art();
    }
  }

 private:
  void write_art() {
    if (style_.pace) style_.pace(scene_.frame.time.value_or(0ns));
    const Names lines = draw_art(board_, scene_, {style_.colour, style_.columns});
    if (lines_drawn_ > 0) style_.in_place ? out_.print("\x1b[{}F", lines_drawn_) : out_.print("\n");
    for (const std::string& line : lines) out_ << line << (style_.in_place ? "\x1b[K\n" : "\n");
    lines_drawn_ = lines.size();
    if (style_.pace) out_.flush();
  }

  RenderOptions style_;
  const BoardModel& board_;
  Output& out_;
  Scene scene_;
  std::size_t lines_drawn_ = 0;
};

}  // namespace

std::unique_ptr<Renderer> make_renderer(RenderOptions style, const std::string& title,
                                        const BoardModel& board, Output& out) {
  if (style.format == PictureFormat::html) return make_html_renderer(title, board, out);
  return std::make_unique<StillRenderer>(std::move(style), board, out);
}

}  // namespace vfdproto
