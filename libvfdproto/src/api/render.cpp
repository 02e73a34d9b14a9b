#include "vfdproto/render.hpp"
#include "api/command_run.hpp"
#include "board/frame_builder.hpp"
#include "capture/open.hpp"
#include "encode/encoder.hpp"
#include "records/record_reader.hpp"
#include "render/renderer.hpp"

namespace vfdproto {
namespace {

class RenderRun {
 public:
  RenderRun(const Source& source, const DecodeSetup& setup, std::ostream& out,
            const RenderOptions& options)
      : source_(source), window_(setup.options), options_(options), run_(setup, &out) {}

  void perform() {
    run_.perform([this] {
      std::error_code ignored;
      const bool is_path = source_.stream == nullptr && !source_.bytes;
      if (!source_.more_files.empty() ||
          (is_path && std::filesystem::is_directory(path_from_utf8(source_.name), ignored)))
        return draw_capture(run_.open_edges(source_));
      Input input = run_.open_text(source_);
      if (holds_records(input)) return draw_frames(std::move(input));
      draw_capture(open_capture(std::move(input), run_.read_options(source_)));
    });
  }

 private:
  std::unique_ptr<Renderer> open_renderer(const BoardPtr& board) {
    return make_renderer(options_, path_to_utf8(path_from_utf8(source_.name).filename()), *board,
                         run_.out());
  }

  void draw_capture(EdgeSourcePtr edges) {
    DecodeJob job = run_.set_up(std::move(edges), Needs::text);
    run_.note_assumed_panel(job);
    const auto renderer = open_renderer(job.probed.board);
    renderer->describe(job);
    bool decoded = false;
    DecodeListeners listeners{[&](const Frame& frame, const Snapshot& shown) {
      renderer->draw(frame, shown);
      decoded = true;
    }};
    if (options_.format == PictureFormat::html)
      listeners.on_transfer = [&](const Transfer& transfer) { renderer->list(transfer); };
    run_decode(job, listeners);
    if (!decoded) fail_nothing_decoded(job);
    renderer->finish(run_.close_warnings());
  }

  /// The encoder fills in what the frames leave out, such as the segments of a text.
  void draw_frames(Input input) {
    const std::string name = input.name();
    std::unique_ptr<Renderer> renderer;
    std::optional<Encoder> encoder;
    const auto on_shown = [&](const Snapshot& shown) {
      if (shown.time < window_.from || (window_.to && shown.time > window_.to)) return;
      renderer->draw(frame_of(*run_.board(), shown), shown);
    };
    const auto on_frame = [&](const Frame& frame) {
      if (!run_.board()) fail("these frames name no board; give --chip or --board");
      if (!renderer) {
        run_.note_assumed_panel(run_.board());
        renderer = open_renderer(run_.board());
      }
      if (!encoder)
        encoder.emplace(run_.board(), EncodeOptions{.interval = std::chrono::milliseconds(250)},
                        EncodeSinks{.on_shown = on_shown}, run_.diagnostics());
      encoder->add(frame);
    };
    read_records(std::move(input),
                 {[&](const Json& board) { run_.adopt_board(board, source_); },
                  on_frame,
                  [](const Transfer& /*transfer*/) {
                    fail("render takes frames or a capture, not transfers");
                  },
                  {},
                  !run_.board()},
                 run_.diagnostics());
    if (!renderer) throw NoResult(name + ": there are no frames to draw");
    renderer->finish(run_.close_warnings());
  }

  const Source& source_;
  const DecodeOptions& window_;
  const RenderOptions& options_;
  CommandRun run_;
};

}  // namespace

void render(const Source& input, const DecodeSetup& setup, std::ostream& out,
            const RenderOptions& options) {
  if (options.at && options.format == PictureFormat::html)
    fail("--at picks one frame, and the HTML page holds all; use --from and --to");
  RenderRun(input, setup, out, options).perform();
}

}  // namespace vfdproto
