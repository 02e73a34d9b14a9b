#include <thread>

#include "board/frame_builder.hpp"
#include "capture/open.hpp"
#include "encode/encoder.hpp"
#include "io/text_input.hpp"
#include "records/record_reader.hpp"
#include "render/renderer.hpp"
#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Names formats() { return {"text", "svg", "html"}; }

/// Waits until each frame is due. A live source that falls behind sets the pace from there on.
std::function<void(Time)> pacer(double speed) {
  using Wall = std::chrono::steady_clock;
  return [speed, shown = std::optional<Time>(), wall = Wall::time_point()](Time time) mutable {
    if (shown)
      std::this_thread::sleep_until(
          wall + std::chrono::duration_cast<Wall::duration>((time - *shown) / speed));
    shown = time;
    wall = Wall::now();
  };
}

std::unique_ptr<Renderer> open_renderer(const Arguments& arguments, const BoardModel& board,
                                        Console& console) {
  RenderStyle style{.format = static_cast<PictureFormat>(arguments.format(formats())),
                    .at = arguments.time("at")};
  if (arguments.has("play") && style.format != PictureFormat::text)
    fail("--play animates terminal art; the HTML page has a Play button of its own");
  if (style.at && style.format == PictureFormat::html)
    fail("--at picks one frame, and the HTML page holds all; use --from and --to");
  note_assumed_panel(board, console);
  Output& out = console.open(arguments.text("output"));
  style.art = {console.colour(),
               console.writes_to_terminal() ? Console::width() : ArtStyle().width};
  style.title = std::filesystem::path(arguments.operand()).filename().string();
  if (arguments.has("play")) {
    style.pace = pacer(1.0 / std::max(arguments.integer("slow").value_or(1), 1));
    style.in_place = console.writes_to_terminal();
  }
  return make_renderer(style, board, out);
}

void render_capture(const Arguments& arguments, const BoardPtr& board, EdgeSourcePtr source,
                    Console& console) {
  DecodeJob job = open_job(arguments, board, console, std::move(source));
  const auto renderer = open_renderer(arguments, job.board(), console);
  bool decoded = false;
  DecodeListeners listeners{[&](const Frame& frame, const Snapshot& shown) {
    renderer->draw(frame, shown);
    decoded = true;
  }};
  if (formats()[arguments.format(formats())] == "html")
    listeners.on_transfer = [&](const Transfer& transfer) { renderer->list(transfer); };
  run_decode(job, listeners);
  if (!decoded) fail_nothing_decoded(job);
  renderer->finish(console.close_warnings());
}

/// The encoder fills in what the frames leave out, such as the segments of a text.
void render_frames(const Arguments& arguments, BoardPtr board, Input input, Console& console) {
  const std::string name = input.name();
  const DecodeOptions window = decode_options(arguments);
  std::unique_ptr<Renderer> renderer;
  std::optional<Encoder> encoder;
  const auto on_shown = [&](const Snapshot& shown) {
    const Frame frame = frame_of(*board, shown);
    if (frame.time >= window.from && (!window.to || frame.time <= window.to))
      renderer->draw(frame, shown);
  };
  const auto on_frame = [&](const Frame& frame) {
    if (!board) fail("these frames name no board; give --chip or --board");
    if (!renderer) renderer = open_renderer(arguments, *board, console);
    if (!encoder)
      encoder.emplace(board, EncodeOptions{.interval = std::chrono::milliseconds(250)},
                      EncodeSinks{.on_shown = on_shown}, console.diagnostics());
    encoder->add(frame);
  };
  const auto on_board = [&](const Json& json) {
    if (!board) board = embedded_board(json, arguments.operand(), arguments);
  };
  read_records(std::move(input),
               {on_board, on_frame,
                [](const Transfer&) { fail("render takes frames or a capture, not transfers"); }},
               console.diagnostics());
  if (!renderer) throw NoResult(name + ": there are no frames to draw");
  renderer->finish(console.close_warnings());
}

Exit run(const Arguments& arguments, Console& console) {
  const BoardPtr board = chosen_board(arguments, console);
  std::error_code ignored;
  if (std::filesystem::is_directory(arguments.operand(), ignored)) {
    render_capture(arguments, board, nullptr, console);
    return Exit::done;
  }
  Input input = as_text(Input::open(arguments.operand(), console.hooks()));
  if (holds_records(input)) {
    render_frames(arguments, board, std::move(input), console);
  } else {
    render_capture(arguments, board,
                   open_capture(std::move(input), read_options(arguments, board.get(), console)),
                   console);
  }
  return Exit::done;
}

}  // namespace

Command render_command() {
  return {
      "render",
      "Draw a capture or frames as terminal art, SVG or an HTML timeline",
      "INPUT",
      "INPUT is a capture or a frames file. text draws each frame in turn, svg draws one, and html "
      "is a self-contained page with a time slider, the keys and the bus.\n"
      "With no panel, the chip's own bits are drawn as a matrix, with those that changed marked.",
      decode_flags() +
          Flags{{"at", "TIME",
                 "Draw only the frame on show at this time; for svg the last by default."},
                {"play", "", "Animate the art at the capture's own pace; also live from a pipe."},
                {"slow", "FACTOR", "Play this many times slower."},
                format_flag(formats()),
                output_flag()},
      {"vfdtool render capture.csv --chip dl8837 --play",
       "vfdtool render capture.csv --chip dl8837 -o timeline.html"},
      run};
}

}  // namespace vfdtool
